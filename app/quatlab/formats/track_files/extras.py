"""The check for the optional libraries that read bags and flight logs."""

from importlib.util import find_spec

from quatlab.errors import InputError


def require_logs_extra(module: str, kind: str) -> None:
    """Refuse a kind of file whose library is not installed."""
    if find_spec(module) is None:
        raise InputError(f'It is {kind}, which needs the “logs” extra: pip install "quatlab[logs]".')
