"""A site under a sub-path, as in https://example.org/archive/."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def mounted(application: WSGIApplication, base_path: str) -> WSGIApplication:
    """Takes the base path off a request's path, unless the proxy or the server has done so."""

    def serve(request: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = request.get("PATH_INFO", "")
        if not request.get("SCRIPT_NAME") and f"{path}/".startswith(f"{base_path}/"):
            request["PATH_INFO"] = path.removeprefix(base_path)
        request["SCRIPT_NAME"] = base_path
        return application(request, start_response)

    return serve if base_path else application
