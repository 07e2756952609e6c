"""From bytes on disk to texts: unpacking, decoding, workbooks. And writing a file whole."""

from loaders.files.downloads import download_blocks
from loaders.files.parts import Part, is_note, likeliest, lists_nodes, open_members, parts_of
from loaders.files.staging import staged
from loaders.files.unpacking import Member, unpack

__all__ = [
    "Member",
    "Part",
    "download_blocks",
    "is_note",
    "likeliest",
    "lists_nodes",
    "open_members",
    "parts_of",
    "staged",
    "unpack",
]
