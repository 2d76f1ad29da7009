"""Read a params file's YAML, and say where its faults lie."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, CollectionNode, YAMLError
from ruamel.yaml.reader import ReaderError

from msdr.checks import listed

MAX_BYTES = 500_000
MAX_DEPTH = 20  # of nesting, and of files that extend each other
MAX_VALUES = 200_000  # once aliases are written out


@contextmanager
def at(place: object) -> Iterator[None]:
    """Say where an error lies."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{place}: {error}") from None


class Faults:
    """Gathers errors, so that a file with several gets them all in one message."""

    def __init__(self) -> None:
        self.messages: list[str] = []

    @contextmanager
    def gathered(self) -> Iterator[None]:
        """Keep an error that is raised within, and go on."""
        try:
            yield
        except ValueError as error:
            if str(error) not in self.messages:
                self.messages.append(str(error))

    def raise_any(self) -> None:
        """Raise one error that gives them all, if there are any."""
        if len(self.messages) == 1:
            raise ValueError(self.messages[0])
        if self.messages:
            raise ValueError(
                "\n- ".join([f"there are {len(self.messages)} faults", *self.messages])
            )


def mapping(name: str, value: object) -> dict[Any, Any]:
    """A copy of `value`, if it is a map or empty."""
    if not isinstance(value, dict | None):
        form = "{2: 100, 4: 165}, by objectives" if name == "pop_size" else "{key: value}"
        raise ValueError(f"{name} must hold keys and values, as in {form}, not {value!r}")
    return dict(value or {})


def read_file(path: Path) -> dict[Any, Any]:
    """The keys and values of a params file."""
    if not path.is_file():
        raise ValueError("there is no such file")
    if path.stat().st_size > MAX_BYTES:
        raise ValueError(f"a params file may have at most {MAX_BYTES // 1000} kB")
    return mapping("the file", parse_yaml(path.read_bytes()))


def parse_yaml(text: str | bytes) -> Any:
    """The value that some YAML stands for. Its size is counted as if aliases were written out."""
    yaml = YAML(typ="safe", pure=True)
    try:
        root = yaml.compose(text)
        if root is None:
            return None
        for node in _nodes(root):
            if not isinstance(node, CollectionNode) and _is_bare_yes_or_no(node):
                node.tag = "tag:yaml.org,2002:bool"  # as in YAML 1.1
        return yaml.constructor.construct_document(root)
    except RecursionError:
        limits = f"may nest {MAX_DEPTH} levels and hold {MAX_VALUES:,} values"
        raise ValueError(f"with its aliases written out, a file {limits}") from None
    except ReaderError as error:
        line = len(text[: error.position + 1].splitlines())
        fault = f"line {line} has a character that cannot be read"
        raise ValueError(f"{fault}: save the file as UTF-8") from None
    except (YAMLError, KeyError, TypeError) as error:
        raise ValueError(str(error).partition("To suppress")[0].strip()) from None


def _nodes(root: Any) -> list[Any]:
    """All the nodes of a document, level by level. Raises a RecursionError past the limits."""
    found = []
    level = [root]
    for _ in range(MAX_DEPTH + 1):
        found += level
        collections = [node for node in level if isinstance(node, CollectionNode)]
        level = []
        for node in collections:
            level += listed(node.value)
            if len(found) + len(level) > MAX_VALUES:
                raise RecursionError
    if level:
        raise RecursionError
    return found


def _is_bare_yes_or_no(node: Any) -> bool:
    return not node.style and node.value.lower() in ("yes", "no", "on", "off")
