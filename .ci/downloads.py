"""Download from servers of our own on loopback: over HTTPS, through proxies, and from some that stall.

Usage: downloads.py PRIORMAP
"""

from __future__ import annotations

import hashlib
import os
import socket
import ssl
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

LINKS = b"a b\nb c\nc a\n"
HEAD = b"HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: %d\r\n\r\n"


class Server:
    """Hands each connection to a function, and counts them."""

    def __init__(self, handle: Callable[[socket.socket], None]) -> None:
        self.listener, self.calls = socket.create_server(("127.0.0.1", 0)), 0
        self.port: int = self.listener.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        threading.Thread(target=self.serve, args=[handle], daemon=True).start()

    def serve(self, handle: Callable[[socket.socket], None]) -> None:
        while True:
            with self.listener.accept()[0] as client, suppress(OSError):
                self.calls += 1
                handle(client)


def read_head(client: socket.socket) -> None:
    head = b""
    while not head.endswith(b"\r\n\r\n") and (byte := client.recv(1)):
        head += byte


def give_links(client: socket.socket) -> None:
    read_head(client)
    client.sendall(HEAD % len(LINKS) + LINKS)


def stalling(start: bytes, drip: bytes) -> Server:
    def handle(client: socket.socket) -> None:
        read_head(client)
        client.sendall(start)
        while True:
            time.sleep(1)
            client.sendall(drip)

    return Server(handle)


def certify(folder: Path) -> ssl.SSLContext:
    """Makes an authority, ca.pem, and with it a certificate for 127.0.0.1."""
    new = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    leaf = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -CA ca.pem -CAkey ca.key"
    for rest in ["-subj /CN=ca -keyout ca.key -out ca.pem", f"-subj /CN=server -keyout s.key -out s.pem {leaf}"]:
        subprocess.run(f"{new} {rest}".split(), cwd=folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "s.pem", folder / "s.key")
    return context


def expect(url: str, code: int, words: str, **variables: str) -> None:
    """Fetches with these variables and no others, and requires this outcome within a minute."""
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "run.toml")
        config.write_text(f"[[network]]\nlinks = {{ url = '{url}/a', sha256 = '{hashlib.sha256(LINKS).hexdigest()}' }}")
        command = [os.path.abspath(sys.argv[1]), "datasets", "fetch", "--config", str(config)]
        variables["PRIORMAP_DATA"] = folder
        done = subprocess.run(command, env=variables, capture_output=True, text=True, timeout=60, check=False)
    if done.returncode != code or words not in done.stderr:
        sys.exit(f"{url} with {variables}: exit {done.returncode}, and not {code} with {words!r}:\n{done.stderr}")


def check_https(folder: Path) -> None:
    context = certify(folder)

    def secure(client: socket.socket) -> None:
        with context.wrap_socket(client, server_side=True) as wrapped:
            give_links(wrapped)

    # The proxies answer for the server themselves, and so contact nobody.
    def tunnel(client: socket.socket) -> None:
        read_head(client)
        client.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        secure(client)

    def socks(client: socket.socket) -> None:
        for answer in [b"\5\0", b"\5\0\0\1" + bytes(6)]:
            client.recv(300)
            client.sendall(answer)
        secure(client)

    server, by_tunnel, by_socks = Server(secure), Server(tunnel), Server(socks)
    url, authority = f"https://{server.address}", str(folder / "ca.pem")
    expect(url, 0, "", SSL_CERT_FILE=authority, HTTPS_PROXY=by_tunnel.address, HTTP_PROXY=by_socks.address)
    expect(url, 0, "", SSL_CERT_FILE=authority, ALL_PROXY=f"socks5h://{by_socks.address}")
    expect(url, 1, "ALL_PROXY is no proxy's address", ALL_PROXY=f"gopher://{by_socks.address}")
    expect(url, 1, "SSL_CERT_FILE leads to no certificate", SSL_CERT_FILE=str(folder / "absent.pem"))
    if [server.calls, by_tunnel.calls, by_socks.calls] != [0, 1, 1]:
        sys.exit("a proxy was bypassed")
    expect(url, 0, "", SSL_CERT_FILE=authority, HTTPS_PROXY=by_tunnel.address, NO_PROXY="a.test, 127.0.0.1")
    expect(url, 0, "", SSL_CERT_DIR=str(folder))
    expect(url, 1, "set SSL_CERT_FILE")
    if [server.calls, by_tunnel.calls] != [3, 1]:
        sys.exit("NO_PROXY was not followed, or a refused certificate was tried again")


def main() -> None:
    slow = [stalling(b"", b""), stalling(HEAD % 999, b""), stalling(HEAD % 999, b"a")]
    with ThreadPoolExecutor(len(slow)) as pool, tempfile.TemporaryDirectory() as folder:
        waits = [pool.submit(expect, f"http://{server.address}", 1, "next to nothing") for server in slow]
        check_https(Path(folder))
        for wait in waits:
            wait.result()
    print("downloads follow proxies and certificates, and give up on a server that stalls")


if __name__ == "__main__":
    main()
