"""Selenium on Firefox's built-in Marionette server, since Debian has no geckodriver.

Marionette takes the WebDriver commands under other names, as JSON on a local TCP port.
"""

import contextlib
import json
import os
import socket
import subprocess
import time

from selenium import webdriver
from selenium.common.exceptions import WebDriverException

START_SECONDS = 180
COMMANDS = {
    "actions": "PerformActions", "clickElement": "ElementClick", "findChildElement": "FindElement",
    "findChildElements": "FindElements", "get": "Navigate", "getCurrentUrl": "GetCurrentURL",
    "goBack": "Back", "goForward": "Forward", "printPage": "Print",
    "screenshot": "TakeScreenshot", "sendKeysToElement": "ElementSendKeys",
    "w3cExecuteScript": "ExecuteScript", "w3cExecuteScriptAsync": "ExecuteAsyncScript",
}
PREFERENCES = {
    "marionette.port": 0,
    "browser.startup.page": 0,
    "browser.newtabpage.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
    # Firefox's own use of the network.
    "network.dns.disabled": True,
    "network.trr.mode": 5,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


class Marionette:
    """Stands in for Selenium's connection to a driver."""

    def __init__(self, stream):
        self.stream = stream
        self.receive()

    def receive(self):
        length = b""
        while (byte := self.stream.read(1)) != b":":
            if not byte:
                raise WebDriverException("Firefox closed the connection")
            length += byte
        return json.loads(self.stream.read(int(length)))

    def execute(self, command, parameters):
        name = COMMANDS.get(command, command[0].upper() + command[1:])
        if command.startswith("findChild"):
            parameters["element"] = parameters.pop("id")
        if command == "newSession":
            parameters = {}
        request = json.dumps([0, 1, f"WebDriver:{name}", parameters]).encode()
        self.stream.write(b"%d:%s" % (len(request), request))
        self.stream.flush()
        _, _, error, result = self.receive()
        if error:
            raise WebDriverException(f"{name}: {error['error']}: {error['message']}")
        return result if isinstance(result, dict) and "value" in result else {"value": result}


def wait_for_port(process, profile):
    announced = profile / "MarionetteActivePort"
    deadline = time.monotonic() + START_SECONDS
    while not (announced.exists() and announced.read_text().strip()):
        if process.poll() is not None or time.monotonic() > deadline:
            raise WebDriverException(f"Firefox did not start; see {profile / 'output'}")
        time.sleep(0.1)
    return int(announced.read_text())


@contextlib.contextmanager
def start_firefox(program, profile):
    """Gives a Selenium driver. `profile` is an empty folder."""
    (profile / "user.js").write_text("".join(
        f"user_pref({json.dumps(name)}, {json.dumps(value)});\n"
        for name, value in PREFERENCES.items()))
    environment = {**os.environ, "HOME": str(profile), "MOZ_DISABLE_NONLOCAL_CONNECTIONS": "1"}
    with open(profile / "output", "w") as output, subprocess.Popen(
            [program, "--headless", "--marionette", "--no-remote", "--profile", profile],
            stdout=output, stderr=output, env=environment) as process:
        try:
            with socket.create_connection(("127.0.0.1", wait_for_port(process, profile)),
                                          START_SECONDS) as connection:
                yield webdriver.Remote(Marionette(connection.makefile("rwb")),
                                       options=webdriver.FirefoxOptions())
        finally:
            process.terminate()
