"""The HTML of a report: one file that needs nothing else. All of the user's text is escaped."""

from __future__ import annotations

import base64
import mimetypes
import re
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers.r import SLexer

_STYLE = """
body { font: 17px/1.55 system-ui, sans-serif; color: #1c2128; background: #fff;
       max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
pre { font: 14px/1.4 ui-monospace, "DejaVu Sans Mono", monospace; margin: .5rem 0;
      padding: .6rem .8rem; overflow-x: auto; border-radius: 4px; }
.code pre { background: #f4f6f8; }
pre.output { border: 1px solid #dde2e7; }
pre.message { border-left: 4px solid #d9a400; background: #fffbea; }
pre.error { border-left: 4px solid #c62828; background: #fff1f0; }
.byline, figcaption { color: #57606a; }
figure { margin: 1rem 0; text-align: center; }
img { max-width: 100%; height: auto; }
table { border-collapse: collapse; margin: 1rem 0; }
th, td { padding: .2rem .8rem; border-bottom: 1px solid #dde2e7; }
math[display=block] { margin: .8rem 0; overflow-x: auto; }
mtd[columnalign=left] { text-align: left; padding-left: 0; }
mtd[columnalign=right] { text-align: -webkit-right; padding-right: 0; }
"""
# Whatever got into the page, it can run no script and fetch nothing.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_FORMATTER = HtmlFormatter(cssclass="code", style="default")
_ESCAPED_REFERENCE = re.compile(r"&amp;(#x[0-9A-Fa-f]+;)")
_BRACKETED_MATH = re.compile(r"(```.*?```|`[^`\n]*`)|\\\[(.+?)\\\]|\\\((.+?)\\\)", re.DOTALL)
_TABLE_CAPTION = re.compile(r"^Table: (?=.*\n\n\|)", re.MULTILINE)
_SILENT = re.compile(
    r"(```.*?```|`[^`\n]*`)|<!--.*?-->|(?<=\S) *\{[-#.][^{}$\n]*\}$", re.DOTALL | re.M
)


def _mathml(latex: str, options: dict[str, Any]) -> str:
    display = "block" if options.get("display_mode", True) else "inline"
    # The converter knows the alignment of `align*` only.
    aligned = re.sub(
        r"(\\(?:begin|end))\{(?:aligned|align|eqnarray\*?|split)\}", r"\1{align*}", latex
    )
    try:
        tree = convert_to_element(
            re.sub(r"\\(?:begin|end)\{equation\*?\}", "", aligned), display=display
        )
    except Exception:  # The converter has no common error class.
        return f"<code>{escape(latex)}</code>"
    for node in tree.iter():
        node.attrib.pop("href", None)
    return _ESCAPED_REFERENCE.sub(r"&\1", ElementTree.tostring(tree, encoding="unicode"))


def _data_uri(data: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def _with_dollars(match: re.Match[str]) -> str:
    return match[1] or (f"$${match[2]}$$" if match[2] else f"${match[3]}$")


class Markdown:
    """Markdown with tables and mathematics. Images are read from `folder` into the page."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.parser = MarkdownIt("commonmark", {"html": False}).enable(["table", "strikethrough"])
        # As in Pandoc, a digit after the closing dollar means money: "$5 and $6".
        dollarmath_plugin(
            self.parser,
            allow_labels=False,
            allow_digits=False,
            double_inline=True,
            renderer=_mathml,
        )
        amsmath_plugin(self.parser, renderer=lambda latex: _mathml(latex, {}))
        self.parser.add_render_rule("image", lambda _, tokens, i, *rest: self._image(tokens[i]))

    def render(self, text: str) -> str:
        text = _SILENT.sub(lambda match: match[1] or "", text)
        text = _TABLE_CAPTION.sub("", text)
        return self.parser.render(_BRACKETED_MATH.sub(_with_dollars, text))

    def _image(self, token: Token) -> str:
        address, label = str(token.attrs["src"]), escape(token.content)
        kind = mimetypes.guess_type(address)[0] or ""
        if not address.startswith("data:"):
            path = self.folder / unquote(address)
            if not (kind.startswith("image/") and path.is_file()):
                return f'<a href="{escape(address)}">{label or escape(address)}</a>'
            address = _data_uri(path.read_bytes(), kind)
        return f'<img src="{escape(address)}" alt="{label}">'


def code_html(code: str) -> str:
    return highlight(code, SLexer(), _FORMATTER)


def text_html(text: str, kind: str) -> str:
    return f'<pre class="{kind}">{escape(text)}</pre>\n'


def figure_html(png: bytes, caption: str, width_inches: float) -> str:
    image = f'<img src="{_data_uri(png, "image/png")}" alt="{escape(caption or "Plot")}"'
    below = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
    return f'<figure>{image} width="{round(96 * width_inches)}">{below}</figure>\n'


def whole_page(title: str, heading: Sequence[str], body: Sequence[str]) -> str:
    """`heading` is the title and the lines below it, where the document has them."""
    top = [f"<h1>{escape(line)}</h1>\n" for line in heading[:1]]
    top += [f'<p class="byline">{escape(line)}</p>\n' for line in heading[1:]]
    return (
        '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f"<title>{escape(title)}</title>\n"
        f"<style>{_FORMATTER.get_style_defs('.code')}{_STYLE}</style>\n"
        f"</head>\n<body>\n{''.join([*top, *body])}</body>\n</html>\n"
    )
