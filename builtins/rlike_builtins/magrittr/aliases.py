"""Names for operators, to be read in a pipe."""

from rlike.runtime import LazyDots, builtin, call
from rlike.values import Value

PROVIDES = """
add subtract multiply_by multiply_by_matrix divide_by divide_by_int mod raise_to_power and or not
equals is_greater_than is_weakly_greater_than is_less_than is_weakly_less_than is_in
extract extract2 inset inset2 use_series
set_names set_colnames set_rownames set_class set_attr set_attributes
"""
_ORIGINALS = """
+ - * %*% / %/% %% ^ & | !
== > >= < <= %in%
[ [[ [<- [[<- $
names<- colnames<- rownames<- class<- attr<- attributes<-
"""


def _declare(name: str, original: str) -> None:
    def alias(arguments: LazyDots) -> Value:
        return call(original, arguments)

    alias.__doc__ = f"The same as `{original}`."
    builtin(f"{name}(...)")(alias)


for _name, _original in zip(PROVIDES.split(), _ORIGINALS.split(), strict=True):
    _declare(_name, _original)
