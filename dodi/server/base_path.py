"""A site under a sub-path, as in https://example.org/archive/."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def mounted(application: WSGIApplication, base_path: str) -> WSGIApplication:
    """Takes the base path off a request's path, unless the proxy or the server has done so."""

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if not environ.get("SCRIPT_NAME") and f"{path}/".startswith(f"{base_path}/"):
            environ["PATH_INFO"] = path.removeprefix(base_path)
        environ["SCRIPT_NAME"] = base_path
        return application(environ, start_response)

    return serve if base_path else application
