"""Firefox and WebKitGTK as Debian ships them. Playwright can drive only its own builds of them."""

import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager

FIREFOX = shutil.which("firefox-esr")
WEBKIT_DRIVER, XVFB = shutil.which("WebKitWebDriver"), shutil.which("Xvfb")
PATIENCE_S = 120

FIREFOX_SETTINGS = {
    "marionette.port": 0,  # any free port, which Firefox then writes into its profile
    "security.fileuri.strict_origin_policy": True,  # as for a reader; Marionette would turn it off
    # No background networking. Marionette turns off the updates and the reports.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
}
# With no graphics card and no desktop, WebKitGTK may freeze without these.
WEBKIT_SETTINGS = {
    "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
    "WEBKIT_DISABLE_DMABUF_RENDERER": "1",
    "NO_AT_BRIDGE": "1",
}


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def firefox(profile):
    """Yields a Marionette session. `profile` is an empty folder."""
    from marionette_driver.marionette import Marionette  # installed only on Linux

    settings = (f'user_pref("{key}", {json.dumps(to)});\n' for key, to in FIREFOX_SETTINGS.items())
    (profile / "user.js").write_text("".join(settings))
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with running(command, env=os.environ | {"HOME": str(profile)}) as process:
        session = Marionette("127.0.0.1", port=port_of(process, profile))
        session.start_session({"timeouts": {"script": 1000 * PATIENCE_S}})
        yield session
        session.delete_session()


def port_of(process, profile):
    file = profile / "MarionetteActivePort"
    for _ in range(10 * PATIENCE_S):
        if file.exists() and (port := file.read_text()):
            return int(port)
        if process.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError("Firefox did not start")


@contextmanager
def webkit(home):
    """Yields a Selenium session, on a screen of its own. `home` is an empty folder."""
    from selenium import webdriver  # installed only on Linux

    command = [XVFB, "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp"]
    with running(command, stdout=subprocess.PIPE, text=True) as screen:
        place = {"DISPLAY": f":{int(screen.stdout.readline())}", "GDK_BACKEND": "x11"}
        environment = os.environ | WEBKIT_SETTINGS | place | {"HOME": str(home)}
        # Given the driver's path, Selenium downloads nothing and reports nothing.
        service = webdriver.WebKitGTKService(WEBKIT_DRIVER, env=environment)
        with webdriver.WebKitGTK(service=service) as session:
            session.set_script_timeout(PATIENCE_S)
            yield session
