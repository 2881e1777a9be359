import pytest

import rlike_datasets


@pytest.mark.parametrize("package", sorted(rlike_datasets.packages()))
def test_every_series_has_as_many_rows_as_its_times_say(package):
    names = [name for group in rlike_datasets.contents(package).values() for name in group]
    assert names
    for name in names:
        tree = rlike_datasets.load(package, name)
        attributes = tree["attributes"]
        if "tsp" in attributes:
            start, end, frequency = attributes["tsp"]["values"]
            rows = attributes["dim"]["values"][0] if "dim" in attributes else len(tree["values"])
            assert (end - start) * frequency + 1 == pytest.approx(rows), name


@pytest.mark.parametrize(
    ("package", "name", "tsp"),
    [
        ("datasets", "AirPassengers", [1949, 1960 + 11 / 12, 12]),
        ("fpp2", "h02", [1991.5, 2008 + 5 / 12, 12]),
        ("fpp2", "gasoline", [1991.1, 2017.04934976, 52.17857143]),
        ("astsa", "globtemp", [1880, 2015, 1]),
        ("astsa", "gtemp_land", [1850, 2023, 1]),
    ],
)
def test_time_attributes_are_those_of_the_r_package(package, name, tsp):
    assert rlike_datasets.load(package, name)["attributes"]["tsp"]["values"] == pytest.approx(tsp)


def test_tseries_needs_a_call_to_data_and_so_masks_nothing():
    assert "unemp" not in rlike_datasets.names("tseries")
    assert "unemp" in rlike_datasets.contents("tseries")["NelPlo"]
