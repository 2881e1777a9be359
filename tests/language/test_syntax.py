import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlike.syntax import RSyntaxError, deparse, deparse_lines, is_complete, parse, parse_one
from rlike.values import MISSING, NA, Call, Symbol, identical, r_list

BINARY = "+ - * / ^ %% %in% : < == & || ~ <-"
names = st.sampled_from(["x", "y.1", "a b", "if", "é", "_u"])
leaves = st.one_of(
    names.map(Symbol),
    st.text(max_size=4).filter(lambda text: "\0" not in text),
    st.integers(0, 2**31 - 1),
    st.floats(0, 1e300).map(lambda number: float(f"{abs(number):.15g}")),
    st.sampled_from([True, False, None, NA]),
)


def call(name, *args, names=None):
    return Call(Symbol(name), list(args), names)


def calls(parts):
    tagged = st.lists(st.tuples(st.none() | names, parts), max_size=3)
    return st.one_of(
        st.builds(call, st.sampled_from(BINARY.split()), parts, parts),
        st.builds(call, st.sampled_from(["-", "!", "~", "repeat"]), parts),
        st.builds(call, st.sampled_from(["if", "while", "[[", "{"]), parts, parts),
        st.builds(lambda x, i: call("[", x, MISSING, i), parts, parts),
        st.builds(lambda x, name: call("$", x, Symbol(name)), parts, names),
        st.builds(lambda test, a, b: call("if", test, call("{", a), b), parts, parts, parts),
        st.builds(
            lambda d, body: call("function", r_list({"x": MISSING, "k": d}), body), parts, parts
        ),
        tagged.map(lambda items: call("f", *(v for _, v in items), names=[k for k, _ in items])),
    )


def without_brackets(expr):
    """Deparsing adds the brackets that a hand-built tree needs, and parsing keeps them."""
    if isinstance(expr, Call) and expr.head == "(":
        return without_brackets(expr.args[0])
    if isinstance(expr, Call) and expr.head == "function":
        formals = dict(zip(["x", "k"], map(without_brackets, expr.args[0].data)))
        return call("function", r_list(formals), without_brackets(expr.args[1]))
    if isinstance(expr, Call):
        return Call(expr.fn, [without_brackets(arg) for arg in expr.args], expr.names)
    return expr


@settings(max_examples=300)
@given(st.recursive(leaves, calls, max_leaves=12), st.sampled_from([20, 500]))
def test_parsing_undoes_deparsing(expr, cutoff):
    parsed = parse_one("\n".join(deparse_lines(expr, cutoff, backtick=True)))
    assert identical(without_brackets(parsed), expr)
    assert identical(parse_one("\n".join(deparse_lines(parsed, cutoff, backtick=True))), parsed)


TOKENS = [
    *BINARY.split(),
    *"(){}[],;=\n\"'`\\#$@?!_",
    "[[",
    "x",
    "1e",
    "0x",
    "if",
    "else",
    "for",
    "in",
    "function",
    "|>",
    "NULL",
    'r"(',
    "\u201c",
    "\0",
]


@settings(max_examples=1000)
@given(
    st.lists(st.sampled_from(TOKENS) | st.text(max_size=2), max_size=10), st.sampled_from(["", " "])
)
def test_any_text_parses_or_gives_a_located_syntax_error(tokens, gap):
    text = gap.join(tokens)
    try:
        exprs = parse(text)
    except RSyntaxError as error:
        assert 1 <= error.line <= text.count("\n") + 1 and error.column >= 1
    else:
        assert all(isinstance(deparse(expr), str) for expr in exprs)


@pytest.mark.parametrize(
    ("text", "complete"),
    [
        ("1 +", False),
        ("f(1,\n", False),
        ("'a", False),
        ("if (a)", False),
        ("1 + 1", True),
        ("1 )", True),
    ],
)
def test_completeness(text, complete):
    assert is_complete(text) is complete
