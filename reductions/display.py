"""The hooks by which a notebook displays an object. The drawing code is loaded on first use."""


class Displayed:
    def _repr_html_(self) -> str:
        from reductions.report.notebook import as_html

        return as_html(self)

    def _repr_svg_(self) -> str | None:
        from reductions.report.notebook import as_svg

        return as_svg(self)
