import json
import re

DOCUMENT = """\
---
title: "Lynx <b>cycles</b>"
---

```{r setup, include=FALSE}
knitr::opts_chunk$set(comment = NA)
n <- length(lynx)
```

There are `r n` years, and $\\phi_1 < 1$. <script>alert(1)</script>

```{r, eval=FALSE}
stop("never run")
```

```{r picture, echo=FALSE, fig.cap="Trappings"}
plot(lynx)
abline(h = 1000)
```

```{r}
#| warning: false
cat("<i>raw</i>\\n")
log(-1)
knitr::kable(data.frame(lag = 1:2))
```

```{r, error=TRUE}
stop("allowed")
```
"""


def notebook(*cells):
    listed = [{"cell_type": kind, "source": text.splitlines(True)} for kind, text in cells]
    return json.dumps({"cells": listed, "metadata": {"kernelspec": {"language": "R"}}})


def test_chunks_run_and_errors_are_located_in_the_file(rlike, tmp_path):
    (tmp_path / "a.Rmd").write_text(DOCUMENT + "\n```{r}\nn\nnope\n```\n")
    done = rlike("--no-plots", "a.Rmd")
    assert done.returncode == 1 and done.stdout.endswith("[1] 114\n")
    assert "never run" not in done.stderr and "at a.Rmd:34\n    nope" in done.stderr


def test_a_notebook_runs_cell_by_cell(rlike, tmp_path):
    cells = ("markdown", "# Title"), ("code", "x <- 2\nx"), ("code", "x\nnope")
    (tmp_path / "a.ipynb").write_text(notebook(*cells))
    done = rlike("a.ipynb")
    assert done.stdout == "[1] 2\n[1] 2\n" and "at a.ipynb, cell 3:2" in done.stderr


def test_a_broken_notebook_gets_a_clear_error(rlike, tmp_path):
    (tmp_path / "a.ipynb").write_text("[1, 2")
    assert "not a Jupyter notebook" in rlike("a.ipynb").stderr


def test_a_report_is_one_escaped_page_in_order(rlike, tmp_path):
    (tmp_path / "a.Rmd").write_text(DOCUMENT)
    assert rlike("report", "a.Rmd", "-o", "out.html").returncode == 0
    page = (tmp_path / "out.html").read_text()
    landmarks = [
        "<h1>Lynx &lt;b&gt;cycles&lt;/b&gt;</h1>",
        "There are 114 years",
        "<math",
        "never run",
        "data:image/png;base64,",
        "<figcaption>Trappings",
        '<pre class="output">&lt;i&gt;raw&lt;/i&gt;',
        "<table>",
        "Error: allowed",
    ]
    places = [page.index(landmark) for landmark in landmarks]
    assert places == sorted(places)
    assert page.count("<figure>") == 1
    assert not re.search(r"<script|opts_chunk|abline|NaNs produced|src=\"http", page)


def test_a_failed_report_leaves_the_old_page(rlike, tmp_path):
    (tmp_path / "a.R").write_text("#' Some *prose*.\n1\n")
    assert rlike("report", "a.R").returncode == 0
    old = (tmp_path / "a.html").read_text()
    assert "<em>prose</em>" in old and "## [1] 1" in old
    (tmp_path / "a.R").write_text("1\nnope\n")
    done = rlike("report", "a.R")
    assert done.returncode == 1 and "at a.R:2" in done.stderr
    assert (tmp_path / "a.html").read_text() == old
