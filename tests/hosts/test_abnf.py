"""Uses the wheel of the verified ABNF parser."""

import pydoc
import unittest

import abnf
from abnf import Element, Tree

GRAMMAR = b'list = item *("," item) [tail]\r\nitem = %x30-39\r\n'


def text(tree: Tree) -> bytes:
    """The bytes at the leaves of a tree."""
    match tree:
        case Tree.Leafterm(codes):
            return bytes(codes)
        case Tree.Nonleaf(branches=branches):
            return b"".join(text(child) for children in branches for child in children)
        case _:
            return b""


def references(alternation: list[list[abnf.Repetition]]) -> list[str]:
    """The names of the rules that an alternation refers to."""
    names: list[str] = []
    for repetition in (it for concatenation in alternation for it in concatenation):
        match repetition.element:
            case Element.Rulename(abnf.Rulename(name)):
                names.append(name)
            case Element.Group(inner) | Element.Option(inner):
                names += references(inner)
    return names


class Parser(unittest.TestCase):
    """The parser's tree is a tree of classes."""

    def test_a_tree_has_its_text_and_its_rules(self) -> None:
        tree = abnf.parse_grammar(GRAMMAR)
        assert tree is not None
        self.assertEqual(text(tree), GRAMMAR)
        first, second = abnf.abstract_rulelist(tree)
        self.assertEqual((first.name.get, second.name.get), ("list", "item"))
        self.assertEqual(references(first.definiens), ["item", "item", "tail"])

    def test_a_wrong_grammar_has_no_tree(self) -> None:
        self.assertIsNone(abnf.parse_grammar(b"= oops"))

    def test_help_has_the_books_description(self) -> None:
        shown = pydoc.plain(pydoc.render_doc(abnf.parse_grammar))
        summary = shown.splitlines()[3].strip()
        self.assertTrue("ABNF" in summary and "@(" not in summary and "<" not in summary, shown)


if __name__ == "__main__":
    unittest.main()
