import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlike_builtins.base.civil_time import CivilTime, civil_from_days, civil_times, instants
from rlike_builtins.base.time_formats import read_time, time_writer

EPOCH = datetime.date(1970, 1, 1)
dates = st.dates(datetime.date(1000, 1, 1))


@given(st.integers(-(10**7), 10**7))
def test_days_survive_a_round_trip_beyond_pythons_years(days):
    assert civil_from_days(days).days == days


@given(dates)
def test_conversions_agree_with_the_c_library(date):
    template = "%Y-%m-%d %a %b %j %U %W %V %G %u %w %y"
    assert time_writer(template)(civil_from_days((date - EPOCH).days)) == date.strftime(template)


@pytest.mark.parametrize("template", ["%Y%m%d", "%d %B %Y", "%Y %j", "%Y %U %w", "%Y %W %u"])
@given(date=dates)
def test_what_is_written_can_be_read(template, date):
    read = read_time(date.strftime(template), template, CivilTime(2000))
    assert read.days == (date - EPOCH).days


@given(st.integers(0, 2 * 10**9))
def test_instants_survive_a_round_trip_through_summer_time(second):
    assert instants(civil_times([second], "America/New_York"), "America/New_York") == [second]


def test_the_repeated_hour_keeps_both_readings():
    seconds = [1636263000.0, 1636266600.0]
    readings = civil_times(seconds, "America/New_York")
    assert [(time.hour, time.zone) for time in readings] == [(1, "EDT"), (1, "EST")]
    assert instants(readings, "America/New_York") == seconds
