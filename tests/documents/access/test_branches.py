import pytest

from documents.access.branches import PAGE, Children
from documents.access.rules import Access
from tests.support import store


@pytest.mark.parametrize("has_dummies", [True, False])
def test_children_are_paged_in_both_directions(db, has_dummies):
    labels = [f"term {number}" for number in range(PAGE + 10)]
    terms = "".join(f"<level_b>{label}<level_c>leaf</level_c></level_b>" for label in labels)
    root = store(f"<level_a>top{terms}<level_b>short</level_b></level_a>").nodes.get(level=0)
    children = Children(root, Access.everything(), has_dummies)
    first = children.after()
    second = children.after(first.nodes[-1])
    *inner, last = first.nodes + second.nodes
    assert [node.label for node in inner] == labels
    assert last.is_dummy == has_dummies
    assert first.has_later and not second.has_later
    assert children.before(second.nodes[0]).nodes == first.nodes
    assert children.before(second.nodes[1]).has_earlier
    near = children.around(inner[1], 2)
    assert (near.nodes, near.has_earlier, near.has_later) == (inner[:4], False, True)
