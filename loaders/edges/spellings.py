"""Ids that may be one id spelt in two ways: `2`, `2.0` and `2e+00`, or `@Bo` and `bó`."""

import re
from collections import Counter

import numpy as np
import polars as pl
from numpy.typing import NDArray

from hideseek.runtime import check_deadline, temporary_claims
from loaders.edges.edge_table import Ranks
from loaders.edges.messages import counted, quoted
from loaders.edges.scratch import claim

SEPARATORS = "[;|,\u3001]"
"""What stands between several ids in a cell."""

_SLICE = 2**16
_NUMBER = r"^(?<sign>[-+]?)(?<whole>[0-9]+)(?:\.(?<part>[0-9]*))?(?:e(?<power>[-+]?[0-9]{1,2}))?$"
_UNUSUAL_NUMBER = r"^(?:\+|-?0[0-9]|-?[0-9]+[.e])[-+.e0-9]*$"
_ROUNDED = r"^[1-9][.,][0-9]{1,14}[eE]\+(1[1-9]|[2-9][0-9])$"
_MONTH = "(?:Jan|Feb|Mar|Mrz|Apr|Ma[iy]|Jun|Jul|Aug|Sep|O[ck]t|Nov|De[cz])"
_DATED = (  # What becomes of SEPT2 or 1-3.
    rf"^(?:[0-9]{{1,2}}(?:-|\. ){_MONTH}|{_MONTH}-[0-9]{{2}}"
    r"|(?:19|20)[0-9]{2}-[01][0-9]-[0-3][0-9]|[0-9]{1,2}[./][0-9]{1,2}[./](?:19|20)[0-9]{2})$"
)
_MOST_LISTS = 1000
# Unicode does not take these apart into a letter and an accent.
_PLAIN_LETTERS = {"ø": "o", "ł": "l", "đ": "d", "ß": "ss", "\u0131": "i", "\u2019": "'"}


def spelling_keys(ids: pl.Series) -> pl.Series:
    """For each id, a text that all of its spellings share.

    >>> spelling_keys(pl.Series(["@Bo", "1e+05", "007", "2.50"])).to_list()
    ['bo', '100000', '7', '2.5']
    """
    keys = ids
    if (ids.str.len_bytes() != ids.str.len_chars()).any():
        keys = keys.str.normalize("NFKD").str.replace_all(r"\p{Cf}|(\p{Latin})\p{Mn}+", "$1")
        keys = keys.str.to_lowercase().str.replace_many(_PLAIN_LETTERS)
    keys = keys.str.to_lowercase().str.strip_prefix("@")
    if keys.str.contains_any(["'", "=", "  "]).any():  # how spreadsheets keep a number as text
        keys = keys.str.replace(r"""^'|^="(.*)"$""", "$1").str.replace_all("  +", " ")
    places = keys.str.contains(_UNUSUAL_NUMBER).arg_true()
    return keys.scatter(places, _plain_numbers(keys[places])) if len(places) else keys


def _plain_numbers(texts: pl.Series) -> pl.Series:
    """Numbers without exponents or needless zeros. The digits are moved, so none is lost."""
    pad = "0" * 99
    digits, point = pl.col("digits"), pl.col("point")
    whole = digits.str.slice(0, point).str.strip_chars_start("0").str.zfill(1)
    part = ("." + digits.str.slice(point)).str.strip_chars_end("0").str.strip_suffix(".")
    frame = texts.str.extract_groups(_NUMBER).struct.unnest()
    if not frame["power"].is_not_null().any():
        pad = ""
    frame = frame.with_columns(
        digits=pad + pl.col("whole") + pl.col("part").fill_null("") + pad,
        point=pl.col("power").cast(pl.Int64).fill_null(0)
        + pl.col("whole").str.len_bytes()
        + len(pad),
    )
    plain = pl.col("sign").str.strip_prefix("+") + whole + part
    return frame.select(plain.fill_null(texts)).to_series()


@temporary_claims()
def _alike(ids: pl.Series) -> tuple[NDArray[np.intp], list[str]]:
    """The places of the ids whose keys share a hash, and two of them that share one."""
    claim(40 * len(ids))
    hashes = np.empty(len(ids), np.uint64)
    for start in range(0, len(ids), _SLICE):
        check_deadline()
        hashes[start : start + _SLICE] = spelling_keys(ids.slice(start, _SLICE)).hash().to_numpy()
    ordered = np.sort(hashes)
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    del ordered
    if not len(shared):
        return np.empty(0, np.intp), []
    places = np.flatnonzero(shared.take(shared.searchsorted(hashes), mode="clip") == hashes)
    return places, ids.gather(np.flatnonzero(hashes == hashes[places[0]])[:2]).to_list()


def warn_of_lists(ids: pl.Series, warnings: list[str]) -> None:
    """Ids that are made of other ids, or with semicolons between pieces that come again."""
    cells = ids.gather(ids.str.contains(SEPARATORS).arg_true().head(_MOST_LISTS)).to_list()
    if not cells:
        return
    pieces = {
        cell: {piece.strip() for piece in re.split(SEPARATORS, re.sub(r"\(.*?\)", "", cell))} - {""}
        for cell in cells
    }
    counts = Counter(piece for own in pieces.values() for piece in own)
    nodes = set(ids.filter(ids.is_in(list(counts))))
    for cell, own in pieces.items():
        is_shared = ";" in cell and any(counts[piece] > 1 or piece in nodes for piece in own)
        if len(own) > 1 and (own <= nodes or is_shared):
            warnings.append(
                f"Cells such as {quoted(cell)} were read as one id. If they list several, write a "
                "row for each. Or, if only targets are lists, call the column targets."
            )
            return


def settle_spellings(
    ids: pl.Series, merge: bool, warnings: list[str]
) -> tuple[pl.Series, Ranks | None]:
    """The ids that stay, in their order, and if any are merged, the new rank of each old one."""
    rounded = ids.filter(ids.str.contains(_ROUNDED))
    long = ids.filter(ids.str.contains("^[0-9]{17,}$"))
    if len(long) > 1 and long.str.contains("^[0-9]{15}0+$").all():  # Excel keeps 15 digits
        rounded = pl.concat([rounded, long])
    if len(rounded):
        warnings.append(
            f"A spreadsheet seems to have rounded {counted(len(rounded), 'id')}, such as "
            f"{quoted(rounded[0])}. Digits are lost, so different nodes may have become one. "
            "Export the ids again as text."
        )
    if 0 < len(dated := ids.filter(ids.str.contains(_DATED))) < len(ids):
        warnings.append(
            f"A spreadsheet seems to have made dates of {counted(len(dated), 'id')}, such as "
            f"{quoted(dated[0])}. Different nodes may have become one. Export the ids as text."
        )
    places, pair = _alike(ids)
    if not len(places):
        return ids, None
    example = f"such as {quoted(pair[0])} and {quoted(pair[1])}"
    if not merge:
        warnings.append(
            f"Kept {len(places):,} ids apart that differ only in letter case, accents or how "
            f"they are typed, {example}. Set `merge_ids` to take them for one node."
        )
        return ids, None
    claim(300 * len(places) + 32 * len(ids))
    alike = ids.gather(places)
    keys = spelling_keys(alike)
    # The plainest spelling stays: the key itself, else the shortest.
    cost = (alike != keys).cast(pl.UInt32) * alike.str.len_bytes()
    frame = pl.DataFrame({"key": keys, "cost": cost, "rank": places})
    best = pl.col("rank").sort_by("cost", "rank").first().over("key")
    kept = np.arange(len(ids))
    kept[places] = frame.select(best).to_series().to_numpy()
    stays = kept == np.arange(len(ids))
    warnings.append(
        f"Merged {counted(len(ids) - int(stays.sum()), 'id')} with another spelling, {example}."
    )
    return ids.filter(stays), stays.cumsum(dtype=np.int32)[kept] - 1
