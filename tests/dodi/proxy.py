"""nginx and gunicorn on loopback, set up as docs/deployment.md says, under a sub-path."""

import re
import shlex
import subprocess
from contextlib import contextmanager

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from tests.conftest import skip_unless_ci
from tests.dodi.machines import ROOT
from tests.postgresql import free_port, listening, system_program

BASE_PATH = "/archive"
MANUAL = (ROOT / "docs" / "deployment.md").read_text()


def let_in(user):
    """With "password". A real server does not know the tests' quick hasher."""
    user.password = PBKDF2PasswordHasher().encode("password", "salt", iterations=1)
    user.save()


@contextmanager
def behind_nginx(machine):
    """Gives the origin. Its certificate is `certificate.pem` in the machine's folder."""
    if not system_program("nginx"):
        skip_unless_ci("nginx is not installed")
    command = re.search(r"bin/gunicorn dodi.wsgi --bind \S+((?:.*\\\n)*.*)", MANUAL)[1]
    options = shlex.split(command.replace("\\\n", ""))
    server = machine.gunicorn(options=options, DODI_HTTPS="1", DODI_BASE_PATH=BASE_PATH)
    folder, port = machine.folder, free_port()
    certify = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=dodi "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem"
    )
    subprocess.run(certify.split(), cwd=folder, check=True, capture_output=True)
    site = re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    for written, here in {
        "127.0.0.1:8000": server.url.removeprefix("http://"),
        "listen 80;": f"listen 127.0.0.1:{free_port()};",
        "listen 443 ": f"listen 127.0.0.1:{port} ",
        "/srv/dodi": str(folder),
        "location / ": f"location {BASE_PATH}/ ",
    }.items():
        assert written in site
        site = site.replace(written, here)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    temporary = "".join(f"{kind}_temp_path {folder}/{kind}; " for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}\n"
        f"http {{ access_log off; {temporary}\n{site}}}"
    )
    nginx = [system_program("nginx"), "-e", machine.log, "-c", folder / "nginx.conf"]
    with listening(nginx, port):
        yield f"https://127.0.0.1:{port}"
