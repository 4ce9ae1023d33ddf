"""`offing fetch` behind a proxy, and with a certificate of the user's. All is on loopback."""

import select
import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import pytest
from fetching import cds_fixture, site_fixture  # noqa: F401

FRONT = "127.0.0.2"  # loopback too, but not exempt from proxies as 127.0.0.1 is


@contextmanager
def relay(host, target, greet):
    """Gives its port. Each connection is passed to `greet`, and then joined to `target`."""

    def handle(client, *_):
        with suppress(OSError), greet(client) as near, socket.create_connection(target) as far:
            while True:
                source = select.select([near, far], [], [])[0][0]
                if not (data := source.recv(1 << 16)):
                    return
                (far if source is near else near).sendall(data)

    with socketserver.ThreadingTCPServer((host, 0), handle) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server.server_address[1]
        server.shutdown()


@pytest.fixture
def secure(site, cds):
    """Puts the stand-in behind TLS and offers a proxy to it. Gives the proxy's URL and its log."""
    key, certificate = site.home / "key.pem", site.home / "own.pem"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    extensions = f"-addext subjectAltName=IP:{FRONT} -addext basicConstraints=CA:FALSE"
    command = [*request.split(), *extensions.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    log = []

    def encrypt(client):
        return context.wrap_socket(client, server_side=True)

    def tunnel(client):
        with client.makefile("rb") as lines:
            request, *_headers = iter(lambda: lines.readline().strip(), b"")
        log.append(request.decode())
        client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        return client

    with (
        relay(FRONT, ("127.0.0.1", urlsplit(cds.url).port), encrypt) as port,
        relay("127.0.0.1", (FRONT, port), tunnel) as proxy_port,
    ):
        site.environment["CDSAPI_URL"] = f"https://{FRONT}:{port}/api"
        site.environment["REQUESTS_CA_BUNDLE"] = str(certificate)
        yield f"http://127.0.0.1:{proxy_port}", log


def test_https_proxy_beats_all_proxy_and_no_proxy_beats_both(site, secure):
    proxy, log = secure
    site.environment |= {"HTTPS_PROXY": proxy, "ALL_PROXY": proxy.replace("http", "socks5")}
    site.fetch()
    site.has_the_archives_year()
    assert log and all(line.startswith(f"CONNECT {FRONT}:") for line in log)
    log.clear()
    site.environment["no_proxy"] = f"localhost, {FRONT}"
    site.configure(first_year=2019)
    site.fetch(says=["2019"])
    assert not log


def test_a_socks_proxy_is_refused_and_never_gone_round(site, cds, secure):
    site.environment["ALL_PROXY"] = secure[0].replace("http://", "socks5h://me:hunter2@")
    assert "hunter2" not in site.fetch(status=2, says=["ALL_PROXY", "SOCKS", "HTTPS_PROXY"])
    assert not cds.log


@pytest.mark.usefixtures("secure")
@pytest.mark.parametrize("variable", ["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE", "SSL_CERT_FILE"])
def test_a_certificate_is_trusted_only_when_named(site, cds, variable):
    certificate = site.environment.pop("REQUESTS_CA_BUNDLE")
    site.fetch(status=1, says=["no secure connection", "REQUESTS_CA_BUNDLE"])
    assert not cds.log
    site.environment[variable] = certificate
    site.fetch()
    assert cds.calls("submit")


def test_a_bundle_without_certificates_is_named(site):
    site.environment["REQUESTS_CA_BUNDLE"] = str(site.home / "absent.pem")
    site.fetch(status=2, says=["REQUESTS_CA_BUNDLE", "absent.pem"])
