"""The tscourse package of the STAT 720 course: textbook algorithms, written out."""

VERSION = "1.0"
