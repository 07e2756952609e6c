"""A breadth-first tree, as users get it."""

from typing import Annotated, Generic

from typing_extensions import TypedDict

from hideseek.interface import LABELS, Node, Result, node_name


class TreeNode(TypedDict, Generic[Node]):
    id: Node
    parent: Node | None
    depth: int
    subtree_size: int
    height: int


class BfsTree(Result, Generic[Node]):
    """The answer of `bfs_tree`: each node with its parent, depth, subtree size and height."""

    source: Node
    nodes: list[TreeNode[Node]]
    """By depth, then in node order."""
    labels: Annotated[dict[Node, str], LABELS]

    def facts(self) -> dict[str, object]:
        return {
            "Source": node_name(self.source, self.labels),
            "Nodes": len(self.nodes),
            "Depth": self.nodes[0]["height"],
        }

    def _table(self) -> tuple[list[str], list[TreeNode[Node]]]:
        return list(TreeNode.__annotations__), self.nodes
