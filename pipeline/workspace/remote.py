"""Requests to a workspace that is not on a disk. They ride out an outage, and then say to try again later."""

import logging
from collections.abc import Callable
from functools import cached_property
from http import HTTPStatus
from typing import Any, TypeVar

import fsspec
import stamina

from pipeline.errors import StoreOutageError, UsageError
from producers.addresses import printable
from producers.outages import is_outage, s3_status

log = logging.getLogger(__name__)
logging.getLogger("stamina").addHandler(logging.NullHandler())

T = TypeVar("T")

_LONGEST_WAIT = 60
_LOST_RACE = HTTPStatus.PRECONDITION_FAILED, HTTPStatus.CONFLICT

_given_up: set[str] = set()
"""The workspaces whose outage has outlasted a request. Until one answers, no further request waits for it."""


class Remote:
    def __init__(self, root: str, retries: int) -> None:
        self._root, self._retries = root, retries
        self._is_s3 = root.startswith(("s3://", "s3a://"))

    def ask(self, request: Callable[[Any], T]) -> T:
        """Call a function with the file system, and again after each outage, until the retries are used up."""
        retries = 0 if self._root in _given_up else self._retries
        waits: dict[str, Any] = {"timeout": None, "wait_initial": 1, "wait_max": _LONGEST_WAIT}
        for attempt in stamina.retry_context(is_outage, attempts=retries + 1, **waits):
            with attempt:
                try:
                    result = request(self._system)
                except Exception as error:
                    self._explain(error, last=attempt.num > retries)
                    raise
        _given_up.discard(self._root)
        return result

    def read_tagged(self, url: str) -> tuple[bytes, str]:
        """A small file, and the ETag that it had no later than that content."""
        tag = self.ask(lambda system: system.info(url)).get("ETag", "")
        return self.ask(lambda system: system.cat_file(url)), tag

    def write_if(self, url: str, content: bytes, tag: str | None) -> None:
        """Write nothing unless the file has this ETag or, for None, is not there. Only S3 can promise that."""

        def put(system: Any) -> None:
            if self._is_s3:
                self._require_conditions(system)
                bucket, key, _ = system.split_path(url)
                condition = {"IfMatch": tag} if tag else {"IfNoneMatch": "*"}
                try:
                    system.call_s3("put_object", Bucket=bucket, Key=key, Body=content, **condition)
                    return
                except OSError as error:
                    if s3_status(error) in _LOST_RACE or (tag and isinstance(error, FileNotFoundError)):
                        return
                    if s3_status(error) != HTTPStatus.NOT_IMPLEMENTED:
                        raise
            system.pipe_file(url, content)

        self.ask(put)

    def _require_conditions(self, system: Any) -> None:
        """s3fs drops, without a word, the arguments that its botocore does not know."""
        known = system.s3.meta.service_model.operation_model("PutObject").input_shape.members
        if not {"IfMatch", "IfNoneMatch"} <= known.keys():
            raise UsageError(
                f"{printable(self._root)}: the installed botocore is too old for conditional writes, which lock a "
                "workspace on S3. Run `pip install 'aiobotocore>=2.19'`."
            )

    def _explain(self, error: Exception, *, last: bool) -> None:
        place, cause = printable(self._root), printable(str(error) or type(error).__name__).rstrip(".")
        if not is_outage(error):
            if type(error).__module__.startswith("botocore"):
                raise UsageError(f"{place}: {cause}. Check the AWS settings in the environment.") from error
        elif last:
            _given_up.add(self._root)
            raise StoreOutageError(f"{place} cannot be reached ({cause}). Try again later.") from error
        else:
            log.info("%s: %s. Trying again.", place, cause)

    @cached_property
    def _system(self) -> Any:
        options: dict[str, Any] = {"use_listings_cache": False}
        if self._is_s3:  # Its own retries would multiply ours.
            configured = fsspec.config.conf.get("s3", {}).get("config_kwargs", {})
            options["config_kwargs"] = {"retries": {"total_max_attempts": 1}} | configured
        try:
            system = fsspec.url_to_fs(self._root, **options)[0]
        except (ImportError, ValueError) as error:
            raise UsageError(
                f"{printable(self._root)}: {error}. For S3, install bibmill with its extra: .[s3]"
            ) from error
        if self._is_s3:
            system.retries = 1
        return system
