"""Reading an http or https address, within a time limit."""

import time

MOST_BYTES = 1 << 30


def is_url(name: str) -> bool:
    return name.lower().startswith(("http://", "https://", "ftp://"))


def download(url: str, seconds: float) -> bytes:
    """The content at `url`. Raises OSError with the reason if it does not arrive in time."""
    import http.client
    import urllib.error
    import urllib.parse
    import urllib.request

    if url.lower().startswith("ftp"):
        raise OSError("only http and https addresses can be read")
    deadline = time.monotonic() + seconds
    try:
        address = urllib.parse.quote(url, safe="%/:=&?~#+!$,;'@()*[]")
        request = urllib.request.Request(address, headers={"User-Agent": "rlike"})
        with urllib.request.urlopen(request, timeout=seconds) as response:
            content = bytearray()
            # The socket's own limit is for each read, which a trickling server never reaches.
            while piece := response.read1(1 << 20):
                content += piece
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(content) > MOST_BYTES:
                    raise OSError("the content is larger than 1 GB")
            if response.length:
                raise OSError("the transfer was cut short")
            return bytes(content)
    except urllib.error.HTTPError as error:
        raise OSError(f"HTTP status was '{error.code} {error.reason}'") from None
    except (urllib.error.URLError, TimeoutError) as error:
        reason = getattr(error, "reason", error)
        if isinstance(reason, TimeoutError):
            raise OSError(f"Timeout of {seconds:g} seconds was reached") from None
        raise OSError(f"status was '{getattr(reason, 'strerror', None) or reason}'") from None
    except (http.client.HTTPException, ValueError) as error:
        raise OSError(f"status was '{error}'") from None
