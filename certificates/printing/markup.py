from functools import cache

from django.template import Context, Engine

from certificates.printing import fonts


def fill(template: str, context: dict[str, object]) -> str:
    return fonts.legible(_engine().get_template(template).render(Context(context, use_l10n=False)))


@cache
def _engine() -> Engine:
    """Not the pages' engine: a document is the same whoever asks, in whatever language."""
    pages = Engine.get_default()
    return Engine(dirs=pages.dirs, builtins=["certificates.printing.filters"])
