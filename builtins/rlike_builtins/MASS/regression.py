"""Residuals and stepwise selection for linear models, under their MASS names."""

from rlike.runtime import Context, builtin, call, write_lines
from rlike.values import Value, as_strings, assign_field, attr, field, fields, with_attrs
from rlike_builtins.stats.model_tools import make_frame
from rlike_builtins.stats.stepwise import STEP_OPTIONS, Direction, step


@builtin("stdres(object)")
def standardised_residuals(model: Value) -> Value:
    """Residuals divided by their standard errors, as `rstandard` gives them."""
    return call("rstandard", model)


@builtin("studres(object)")
def studentised_residuals(model: Value) -> Value:
    """Leave-one-out standardised residuals, as `rstudent` gives them."""
    return call("rstudent", model)


@builtin(
    f"stepAIC({STEP_OPTIONS}, use.start = FALSE, k = 2, ...)", refuses="keep", ignores="use.start"
)
def step_aic(
    ctx: Context,
    model: Value,
    scope: Value,
    scale: float,
    direction: Direction,
    trace: float,
    most: int,
    k: float,
) -> Value:
    """Choose terms by the AIC, as `step` does; the path in `$anova` prints with a heading."""
    chosen = step(ctx, model, scope, scale, direction, trace, most, k)
    return assign_field(
        chosen, "anova", with_attrs(field(chosen, "anova"), cls=["Anova", "data.frame"])
    )


@builtin("print.Anova(x, ...)", visible=False)
def print_path(x: Value) -> Value:
    """Print the steps of a selection, leaving the missing entries blank."""
    write_lines(as_strings(attr(x, "heading")))
    columns = {
        name: [
            "" if text.strip() == "NA" else text
            for text in as_strings(call("format", column, justify="none"))
        ]
        for name, column in fields(x).items()
    }
    call("print", make_frame(columns))
    return x
