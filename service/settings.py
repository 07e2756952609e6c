"""The settings, all read from the environment."""

from pathlib import Path
from typing import Annotated

from platformdirs import user_data_path
from pydantic import ByteSize, Field, PositiveInt, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from hideseek.errors import SetupError
from hideseek.runtime import Progress
from loaders import Limits
from service.store.launcher import LocalServer

_Seconds = Annotated[float, Field(gt=0, le=1e7)]
_Memory = Annotated[str, Field(pattern=r"^[1-9][0-9]*[kKmMgG]$")]
_LIMITS = Limits()


class Settings(BaseSettings):
    """A field is set by HIDESEEK_ and its name in capitals, but for the four of Neo4j."""

    model_config = SettingsConfigDict(env_prefix="HIDESEEK_", env_ignore_empty=True, frozen=True)

    neo4j_uri: str | None = Field(default=None, validation_alias="neo4j_uri", repr=False)
    neo4j_username: str = Field(default="neo4j", validation_alias="neo4j_username")
    neo4j_password: SecretStr | None = Field(default=None, validation_alias="neo4j_password")
    neo4j_database: str | None = Field(default=None, validation_alias="neo4j_database")
    browser_url: str | None = None
    browser_bolt_url: str | None = None

    home: Path = Field(default_factory=lambda: user_data_path("hideseek", appauthor=False))
    heap: _Memory = "2g"
    page_cache: _Memory = "1g"
    idle_seconds: Annotated[float, Field(ge=0, le=1e7)] = 900
    maven_repository: str | None = Field(default=None, pattern=r"^https?://", repr=False)
    data_dir: Path | None = None
    download_datasets: bool = True

    from_password: SecretStr | None = None
    """For the other server of `hideseek import --from`."""

    api_key: SecretStr | None = None
    allow_no_key: bool = False
    allowed_hosts: str = ""

    max_upload_bytes: ByteSize = ByteSize(_LIMITS.upload_bytes)
    max_unpacked_bytes: ByteSize = ByteSize(_LIMITS.unpacked_bytes)
    max_nodes: PositiveInt = _LIMITS.nodes
    max_edges: PositiveInt = _LIMITS.edges
    max_contacts: PositiveInt = _LIMITS.contacts
    max_id_length: PositiveInt = _LIMITS.id_length
    max_nesting: PositiveInt = _LIMITS.nesting
    max_json_bytes: ByteSize = ByteSize(32 * 2**20)
    memory_bytes: ByteSize = ByteSize(4 * 2**30)
    max_transfers: PositiveInt = 16
    max_computations: PositiveInt = 24

    query_seconds: _Seconds = 120
    compute_seconds: _Seconds = 300
    lease_seconds: _Seconds = 60
    cache_bytes: ByteSize = ByteSize(2**30)

    @property
    def limits(self) -> Limits:
        return Limits(
            upload_bytes=int(self.max_upload_bytes),
            unpacked_bytes=int(self.max_unpacked_bytes),
            nodes=self.max_nodes,
            edges=self.max_edges,
            contacts=self.max_contacts,
            id_length=self.max_id_length,
            nesting=self.max_nesting,
            variable_prefix="HIDESEEK_MAX_",
        )

    def local_server(self, progress: Progress) -> LocalServer:
        return LocalServer(
            self.home,
            progress=progress,
            heap=self.heap,
            page_cache=self.page_cache,
            repository=self.maven_repository,
            idle_seconds=self.idle_seconds,
        )


def variable(field: str) -> str:
    """The environment variable that sets a field."""
    return field.upper() if field.startswith("neo4j_") else f"HIDESEEK_{field.upper()}"


def read_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problems = (f"{variable(str(e['loc'][0]))}: {e['msg']}" for e in error.errors())
        raise SetupError(f"A setting is wrong. {'; '.join(problems)}.") from None
