import sys

from rlike.shell.cli import main

sys.exit(main())
