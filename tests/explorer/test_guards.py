"""Each guard, against a server that the tests start on this machine."""

import http.client
import socket
from contextlib import contextmanager
from dataclasses import replace
from unittest import mock

import msgspec
import psutil
import pytest
import viser
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

import treegrowth as tg
from tests.waiting import until
from treegrowth.explorer import guards
from treegrowth.explorer.page import Page
from treegrowth.explorer.starts import Start, shipped_start, uploaded_start
from treegrowth.explorer.viser_server import id_of

CAMERA = {
    "wxyz": [1, 0, 0, 0],
    "position": [0, -9, 2],
    "look_at": [0, 0, 1],
    "up_direction": [0, 0, 1],
    "fov": 1,
    "near": 1,
    "far": 99,
    "image_height": 9,
    "image_width": 9,
}
SEEDLING = "years: 1\nplanting: [{at_m: [[1, 1]]}]\n"


@pytest.fixture(scope="module")
def tunnel():
    """In the place of viser's, so that nothing can reach out even if the guard fails."""
    with mock.patch("viser._viser.ViserTunnel") as stand_in:
        stand_in.return_value.get_status.return_value = "failed"
        yield stand_in


@pytest.fixture(scope="module")
def page(tunnel):
    scene = tg.load_scene("open-grown", {"years": 1})
    with Page(Start("seedling", scene, "seedling", scene), port=0) as page:
        until(lambda: page._display.result)
        yield page


def port_of(page):
    return int(page.address.rpartition(":")[2])


def get(page, path="/", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port_of(page), timeout=60)
    connection.request("GET", path, headers=headers)
    answer = connection.getresponse()
    return answer.status, answer.headers, answer.read()


def websocket(page, host=None, origin=None):
    """It goes to our own server, whatever the headers say."""
    return connect(
        f"ws://{host or '127.0.0.1'}:{port_of(page)}",
        sock=socket.create_connection(("127.0.0.1", port_of(page))),
        origin=origin,
        subprotocols=[f"viser-v{viser.__version__}"],
        max_size=None,
        max_queue=None,
    )


@contextmanager
def sending(page):
    """Yields a function that sends a message. The server has heard them all when the block ends."""
    with websocket(page, origin=page.address) as connection:

        def send(kind, **fields):
            connection.send(msgspec.msgpack.encode({"type": kind, **fields}))

        send("ViewerCameraMessage", **CAMERA)
        yield send
        year = page._panel.year.value + 1
        send("GuiUpdateMessage", uuid=id_of(page._panel.year), updates={"value": year})
        until(lambda: page._panel.year.value != year - 1)


def upload(send, page, name, parts, size_bytes=None, control=None):
    ids = {"source_component_uuid": id_of(control or page._panel.upload), "transfer_uuid": name}
    size_bytes = sum(map(len, parts)) if size_bytes is None else size_bytes
    start = {"filename": name, "mime_type": "", "part_count": len(parts), "size_bytes": size_bytes}
    send("FileTransferStartUpload", **ids, **start)
    for index, part in enumerate(parts):
        send("FileTransferPart", **ids, part_index=index, content=part)


def status(page):
    return page._status._html.content


def test_it_listens_on_this_machine_alone(page):
    listening = [c.laddr for c in psutil.Process().net_connections() if c.status == "LISTEN"]
    assert [ip for ip, port in listening if port == port_of(page)] == ["127.0.0.1"]


def test_a_port_that_is_taken_is_refused(page):
    with pytest.raises(tg.InputError, match=f"port: {port_of(page)} cannot be used"):
        Page(shipped_start("A lone tree"), port_of(page))


@pytest.mark.parametrize("host", ["127.0.0.1:9000", "localhost:9000", "LOCALHOST", "[::1]:80"])
def test_its_own_names_are_answered_on_any_port_of_a_tunnel(host, page):
    assert get(page, Host=host, Origin=f"http://{host}")[0] == 200


@pytest.mark.parametrize("host", ["trees.example", "localhost.trees.example", "127.0.0.1.example"])
def test_another_host_name_is_refused(host, page):
    assert get(page, Host=host)[0] == 403
    with pytest.raises(InvalidStatus, match="403"):
        websocket(page, host, f"http://{host}:{port_of(page)}")


@pytest.mark.parametrize("origin", ["http://trees.example", "http://127.0.0.1:1", "null"])
def test_another_origin_is_refused(origin, page):
    assert get(page, Origin=origin)[0] == 403
    with pytest.raises(InvalidStatus, match="403"):
        websocket(page, origin=origin)


def test_it_serves_one_page_which_cannot_be_framed_or_led_elsewhere(page):
    _, headers, body = get(page)
    assert b"<title>treegrowth</title>" in body
    assert headers["Content-Security-Policy"].endswith("blob: 'self'; frame-ancestors 'none'")
    code, headers, _ = get(page, "/?websocket=ws://trees.example")
    assert (code, headers["Location"]) == (303, "/")
    assert {get(page, path)[0] for path in ("/index.html", "/../__init__.py")} == {404}


def test_no_message_opens_the_public_tunnel(page, tunnel):
    server = page._server
    with mock.patch.object(server, "_thread_executor") as pool, sending(page) as send:
        send("ShareUrlRequest")
    pool.submit.assert_not_called()  # which is where viser's handler would hand it on
    server.request_share_url()
    tunnel.assert_not_called()
    viser.ViserServer.request_share_url(server, verbose=False)
    tunnel.assert_called_once()  # so the stand-in would have shown it


def test_a_message_sets_only_a_controls_value(page):
    leaves = page._panel.leaves
    with sending(page) as send:
        send("GuiUpdateMessage", uuid=id_of(leaves), updates={"update_cb": []})
        upload(send, page, "a.yaml", [SEEDLING.encode()], control=leaves)
    assert leaves._impl.update_cb
    assert leaves.value is True


def test_a_choice_cannot_be_a_path(page, tmp_path):
    (species := tmp_path / "secret.yaml").write_text("extend: oak\n")
    before, control = page._display.result, page._panel.settings["Species"]
    with sending(page) as send:
        send("GuiUpdateMessage", uuid=id_of(control), updates={"value": str(species)})
        until(lambda: "Species: choose from" in status(page))
    assert page._display.result is before


def test_an_upload_has_a_limit_whatever_size_it_declares(page):
    with sending(page) as send:
        upload(send, page, "<b>big.yaml", [b"x"], guards.UPLOAD_BYTES + 1)
        until(lambda: "_b_big.yaml: is larger than the 100 MB" in status(page))
        ids = {"source_component_uuid": id_of(page._panel.upload), "transfer_uuid": "liar"}
        start = {"filename": "liar", "mime_type": "", "part_count": 999, "size_bytes": 1500}
        send("FileTransferStartUpload", **ids, **start)
        for index in range(3):
            send("FileTransferPart", **ids, part_index=index, content=bytes(1000))
        send("GuiUpdateMessage", uuid=id_of(page._panel.leaves), updates={"value": False})
        until(lambda: not page._panel.leaves.value)
        assert page._server.gui._current_file_upload_states == {}
    with websocket(page) as connection, pytest.raises(ConnectionClosed, match="too big"):  # noqa: PT012
        connection.send(bytes(2**21))
        list(connection)


def test_an_uploads_name_chooses_no_path(page, tmp_path):
    with sending(page) as send:
        upload(send, page, str(tmp_path / "mine.yaml"), [SEEDLING.encode()])
        until(lambda: page._display.result.recipe.start.name == "mine.yaml")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("sent", "name"),
    [
        (r"..\..\a.csv", "a.csv"),
        ("..", "file-"),
        ("C:nul.csv", "file-nul.csv"),
        ("-a\0.h5", "a_.h5"),
    ],
)
def test_a_name_is_made_plain(sent, name):
    assert guards.plain_name(sent) == name


def test_an_upload_reads_no_other_file(page, tmp_path):
    (species := tmp_path / "secret.yaml").write_text("extend: oak\n")
    files = {
        "a.yaml": f"planting: [{{species: {species}, at_m: [[1, 1]]}}]",
        "b.yaml": "planting: [{at_m: [[1, 1]]}]\nobstacles: [{mesh: ../house.obj}]",
        "c.yaml": "planting: [{inventory: ~/plot.csv}]",
        "d.yaml": "planting: [{file: D.yaml}]",
        "f.yaml": f"species: {{description: {species}}}\nplanting: [{{species: description}}]",
        "e.csv": f"dbh_cm,species\n20,{species}\n",
    }
    before = page._display.result
    with sending(page) as send:
        for name, text in files.items():
            upload(send, page, name, [text.encode()])
            until(lambda name=name: f">{name}: " in status(page))
            assert "names a file, which a file from a browser may not do" in status(page)
    assert page._display.result is before


def test_an_uploaded_run_reads_nothing_from_the_servers_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.csv").write_text("x_m,y_m\n3,4\n")
    run = tg.grow("open-grown", years=1)
    planting = run.scene.planting[0].model_copy(update={"at_m": None, "file": "secret.csv"})
    scene = run.scene.model_copy(update={"planting": (planting,)})
    folder = tg.Run(replace(run._stored, scene=scene)).save("run", picture=False)
    with pytest.raises(tg.InputError):  # noqa: PT012
        start = uploaded_start("run.h5", (folder / "run.h5").read_bytes(), None)
        tg.load_scene(start.source, {"years": 2})


def test_an_upload_runs_no_code(page, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    with sending(page) as send:
        upload(send, page, "rule.py", [code.encode()])
        until(lambda: "rule.py: is of no kind that the page opens" in status(page))
        upload(send, page, "tag.yaml", [f'!!python/object/apply:exec ["{code}"]'.encode()])
        until(lambda: ">tag.yaml" in status(page))
    assert list(tmp_path.iterdir()) == []
