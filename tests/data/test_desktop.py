"""Scripts written on someone else's computer."""

import io
import os
import tarfile
import zipfile
from pathlib import Path

import pytest

from rlike.values import RError, as_floats


@pytest.fixture
def data_folder(r, tmp_path):
    folder = tmp_path / "course"
    folder.mkdir()
    r.interpreter.desktop.data_folders = (folder,)
    return folder


@pytest.mark.parametrize("path", [r"c:\\Gesa.dat", "/home/prof/data/gesa.dat", "GESA.DAT"])
def test_a_missing_path_is_found_by_its_base_name(r, data_folder, capsys, path):
    (data_folder / "gesa.dat").write_text("7\n")
    assert r(f'scan("{path}", quiet = TRUE)') == 7
    assert capsys.readouterr().err.count("\n") == 1
    r.interpreter.desktop.strict = True
    with pytest.raises(RError, match="cannot open the connection"):
        r(f'scan("{path}")')


def test_two_matches_in_one_folder_are_an_error(r, data_folder):
    for name in ("gesa.dat", "Gesa.dat"):
        (data_folder / name).write_text("7\n")
    if len(list(data_folder.iterdir())) == 1:
        pytest.skip("the file system ignores case")
    with pytest.raises(RError, match="both match"):
        r('scan("GESA.dat")')


def test_writing_never_goes_to_another_place(r):
    Path("out.csv").write_text("old\n")
    with pytest.raises(RError, match="cannot open the connection"):
        r('write.csv(women, "/no/such/folder/out.csv")')
    assert Path("out.csv").read_text() == "old\n"


def test_a_failed_write_leaves_the_old_file_whole(r, monkeypatch):
    def full_disk(*args):
        raise OSError(28, "No space left on device")

    Path("out.csv").write_text("old\n")
    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(RError, match="No space left"):
        r('write.csv(women, "out.csv")')
    assert os.listdir() == ["out.csv"]
    assert Path("out.csv").read_text() == "old\n"


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ('setwd("C:/Users/prof")', "staying in"),
        ('install.packages(c("forecast", "nopkg"))', "has forecast; rlike does not have nopkg"),
        ('devtools::install_github("someone/tscourse")', "rlike has tscourse"),
        ('source("atipics2.r")', "built-in"),
        ("View(women)", "no window"),
        ('vignette("zoo")', "shows nothing"),
    ],
)
def test_desktop_commands_carry_on_unless_strict(r, capsys, code, said):
    r(code)
    assert said in capsys.readouterr().err
    r.interpreter.desktop.strict = True
    with pytest.raises(RError):
        r(code)


def test_data_finds_files_in_the_data_folders(r, data_folder):
    (data_folder / "sales.csv").write_text("t,x\n1,5\n2,6\n")
    r(f'flows <- c(1, 2); save(flows, file = "{data_folder.as_posix()}/flows.rda"); rm(flows)')
    assert r("data(sales, flows); sum(sales$x, flows)") == 14


def tarball(path, members):
    with tarfile.open(path, "w:gz") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return path


@pytest.mark.parametrize("packed", [True, False])
def test_a_source_package_supplies_its_data(r, tmp_path, packed):
    r('pigs <- ts(c(3, 4)); save(pigs, file = "pigs.rda"); rm(pigs)')
    members = {
        "fma/DESCRIPTION": b"Package: fma\nLazyData: yes\n",
        "fma/data/pigs.rda": Path("pigs.rda").read_bytes(),
    }
    os.remove("pigs.rda")
    for name, content in {} if packed else members.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(content)
    source = tarball(tmp_path / "fma_2.5.tar.gz", members) if packed else tmp_path / "fma"
    r.interpreter.desktop.data_folders = (source,)
    assert as_floats(r("library(fma); pigs")).tolist() == [3, 4]
    assert r('data(pigs, package = "fma"); "pigs" %in% ls()') is True


def test_an_unbundled_data_set_says_what_to_download(r, capsys):
    r("data(larain)")
    assert "--data TSA_<version>.tar.gz" in capsys.readouterr().err


def test_archives_with_paths_that_lead_outside_are_refused(r, tmp_path):
    with zipfile.ZipFile("bad.zip", "w") as archive:
        archive.writestr("../escaped.txt", "x")
    with pytest.raises(RError, match="points outside"):
        r('unzip("bad.zip", exdir = "inner")')
    source = tarball(tmp_path / "bad_1.tar.gz", {"bad/../../escaped.txt": b"x"})
    r.interpreter.desktop.data_folders = (source,)
    with pytest.raises(RError, match="points outside"):
        r("data(anything)")
    assert not Path("escaped.txt").exists()


def test_exclude_is_refused_only_where_it_would_change_a_result(r):
    r('library(dplyr, exclude = c("filter", "lag")); library(MASS, exclude = "select")')
    assert r('exists("fitdistr")') is True
    with pytest.raises(RError, match="argument 'exclude', for 'acf', is not implemented"):
        r('library(TSA, exclude = "acf")')
