"""Downloads a large file so that a broken connection loses nothing, and checks it against its MD5."""

import hashlib
import re
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

from geo.addresses.outside import USER_AGENT

MOST_TRIES = 4
_TIMEOUT_SECONDS = 60
_CHUNK_BYTES = 1 << 18

# Is told the bytes so far, and in all if the server says.
Progress = Callable[[int, int | None], None]


def fetch(url: str) -> bytes:
    try:
        with _open(url) as response:
            return response.read()
    except (OSError, HTTPException) as error:
        raise OSError(f"cannot fetch {url}: {error}") from None


def download(url: str, folder: Path, progress: Progress) -> Path:
    """The whole file, in `folder`. A copy that is there and current is not fetched again."""
    checksum = re.match(rb"[0-9a-f]{32}", fetch(f"{url}.md5").lower())
    if checksum is None:
        raise OSError(f"{url}.md5 holds no checksum")
    folder.mkdir(parents=True, exist_ok=True)
    target, expected = folder / Path(urlsplit(url).path).name, checksum[0].decode()
    if target.exists() and _md5(target) == expected:
        return target
    # An extract is made anew every day, and a part of yesterday's is of no use.
    part = target.with_name(f"{target.name}.{expected}.part")
    for old in set(folder.glob(f"{target.name}.*.part")) - {part}:
        old.unlink()
    _complete(url, part, progress)
    if _md5(part) != expected:
        part.unlink()
        raise OSError(f"{url} does not match its checksum, and was discarded; try again")
    return part.replace(target)


def _complete(url: str, part: Path, progress: Progress) -> None:
    """A try that brings more of the file does not count."""
    failures = 0
    while True:
        before = _size(part)
        try:
            _append(url, part, progress)
        except (OSError, HTTPException) as error:
            if isinstance(error, HTTPError) and error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
                return
            failures += _size(part) <= before
            if failures >= MOST_TRIES:
                raise OSError(f"cannot download {url}: {error}; run this again to resume") from None
        else:
            return


def _append(url: str, part: Path, progress: Progress) -> None:
    with _open(url, {"Range": f"bytes={_size(part)}-"} if _size(part) else {}) as response:
        done = _size(part) if response.status == HTTPStatus.PARTIAL_CONTENT else 0
        total = None if response.length is None else done + response.length
        with part.open("ab" if done else "wb") as file:
            while chunk := response.read1(_CHUNK_BYTES):
                done += file.write(chunk)
                progress(done, total)
    if total is not None and done < total:
        raise OSError("the connection ended early")


def _open(url: str, headers: dict[str, str] | None = None) -> HTTPResponse:
    if urlsplit(url).scheme not in ("http", "https"):
        raise OSError("only http and https addresses are fetched")
    response: HTTPResponse = urlopen(
        Request(url, headers={"User-Agent": USER_AGENT, **(headers or {})}), timeout=_TIMEOUT_SECONDS
    )
    return response


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _md5(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()
