"""Prints, as a JSON list, what Python's parsers make of each file that is named on stdin. Null is a parse error."""
import ast
import json
import sys
from xml.etree import ElementTree


def read_yaml(data):
    import yaml

    return repr(yaml.safe_load(data))


def read_xml(data, trims):
    def describe(element, is_kept):
        texts = [element.text or ""] + [child.tail or "" for child in element]
        is_kept = is_kept or "preserve" in element.attrib.values() or any(text.strip() for text in texts)
        # Deleting a comment's line takes a line end from between two elements, and that is what stripping is for.
        if trims and len(element) and not is_kept:
            texts = []
        return [element.tag, element.attrib, texts, [describe(child, is_kept) for child in element]]

    return json.dumps(describe(ElementTree.fromstring(data), False))


READERS = {
    "yaml": read_yaml,
    "json": lambda data: repr(json.loads(data.decode())),
    "xml": lambda data: read_xml(data, False),
    "xml-content": lambda data: read_xml(data, True),
    "python": lambda data: ast.dump(ast.parse(data)),
}


def read(path):
    with open(path, "rb") as file:
        try:
            return READERS[sys.argv[1]](file.read())
        except ImportError:
            raise
        except Exception:
            return None


print(json.dumps([read(path) for path in sys.stdin.read().splitlines()]))
