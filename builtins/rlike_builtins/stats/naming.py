"""`setNames`."""

from rlike.runtime import builtin, call
from rlike.values import Value


@builtin("setNames(object = nm, nm)")
def set_names(x: Value, names: Value) -> Value:
    """A vector with these names.

    > setNames(1:2, c("p", "q"))[["q"]]
    [1] 2
    """
    return call("names<-", x, value=names)
