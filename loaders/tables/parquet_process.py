"""Run as a script: a Parquet file on standard input, its rows as CSV on standard output.

A few bytes of Parquet can stand for gigabytes, and native code ends the process when it cannot
allocate them. So it runs here, with a cap on memory, and never inside a server.
"""

import io
import json
import os
import sys
from contextlib import suppress

import polars as pl

_BATCH = 2**14


def _as_text(name: str, kind: pl.DataType) -> pl.Expr:
    column = pl.col(name)
    if kind.is_float():  # pandas turns whole ids into floats when some are missing
        whole = column.cast(pl.Int64, strict=False)
        text = pl.when(whole == column).then(whole.cast(pl.String))
        return text.otherwise(column.fill_nan(None).cast(pl.String))
    if kind == pl.Binary:
        return column.map_elements(_decoded, pl.String)
    if kind.is_nested():
        return column.map_elements(_as_json, pl.String)
    return column.dt.to_string() if kind.is_temporal() else column.cast(pl.String)


def _decoded(data: bytes) -> str:
    """Older writers keep text as bytes. Other bytes are spelt as escapes."""
    return data.decode(errors="backslashreplace").replace("\0", r"\x00")


def _as_json(value: object) -> str:
    plain = value.to_list() if isinstance(value, pl.Series) else value
    return json.dumps(plain, ensure_ascii=False, default=str)


def main(most_bytes: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))
    table = pl.scan_parquet(io.BytesIO(sys.stdin.buffer.read()))
    schema = table.collect_schema()
    names = [name for name in schema if not name.startswith("__index_level_")]
    table = table.select(_as_text(name, schema[name]) for name in names)
    for number, batch in enumerate(table.collect_batches(chunk_size=_BATCH)):
        batch.write_csv(sys.stdout.buffer, include_header=not number)
    sys.stdout.flush()
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))
