"""Parquet files, as the text of the same table in CSV."""

import io
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from hideseek.errors import InvalidInputError, SetupError
from hideseek.runtime import check_deadline, claim_memory, temporary_claims
from loaders.edges import Limits
from loaders.files import Member, Part, parts_of

_BASE_MEMORY = 2**30
_WORKING_MEMORY = 2**27
_BLOCK = 2**20


class HeadedPart(Part):
    """CSV whose first line is known to be a header."""


class HeadedMember(Member):
    """The same, as a file in UTF-8."""


def texts_of(member: Member, encoding: str | None, limits: Limits) -> list[Part]:
    """The sheets or the one text of any file."""
    if isinstance(member, HeadedMember):
        return [HeadedPart(member.name, member.data.decode(), is_sheet=True)]
    if not member.data.startswith(b"PAR1\x15"):
        return parts_of(member, encoding, limits)
    data = _as_csv(member.data, limits)
    if b"\0" in data:
        raise InvalidInputError("The Parquet file holds NUL, which is not text. Remove it.")
    claim_memory(len(data) * (2 if data.isascii() else 5), "reading this Parquet file")
    return [HeadedPart(member.name, data.decode(), is_sheet=True)]


def _as_csv(data: bytes, limits: Limits) -> bytes:
    memory = _BASE_MEMORY + min(limits.unpacked_bytes, 20 * len(data))
    script = Path(__file__).with_name("parquet_process.py")
    text, pipe = io.BytesIO(), subprocess.PIPE
    with temporary_claims():
        claim_memory(_WORKING_MEMORY + 10 * len(data), "reading this Parquet file")
        try:
            child = subprocess.Popen(
                [sys.executable, "-P", str(script), str(memory)],
                stdin=pipe,
                stdout=pipe,
                stderr=subprocess.DEVNULL,
                bufsize=0,
                env=os.environ | {"POLARS_MAX_THREADS": "2"},  # each takes a share of the cap
            )
        except OSError as error:
            raise SetupError("The reader of Parquet cannot start. Save it as CSV.") from error
        with child:
            assert child.stdin
            assert child.stdout
            try:
                with suppress(OSError), io.BufferedWriter(child.stdin) as stream:
                    stream.write(data)
                while block := child.stdout.read(_BLOCK):
                    check_deadline()
                    limits.check("unpacked_bytes", text.tell() + len(block), "The file")
                    claim_memory(len(block), "reading this Parquet file")
                    text.write(block)
                child.wait()
            finally:
                child.kill()
    if child.returncode or not text.tell():
        raise InvalidInputError(
            "The Parquet file is empty, damaged or too large to unpack. Save the table as CSV."
        )
    return text.getvalue()
