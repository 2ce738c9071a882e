"""What the server answers. It reads no upload itself: a job does."""

import io
import tempfile
from pathlib import Path

from flask import (
    Blueprint,
    Flask,
    Response,
    abort,
    jsonify,
    render_template,
    request,
    send_file,
    send_from_directory,
)
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from refinecheck import limits
from refinecheck.app.form_words import form_words
from refinecheck.app.guards import REPORT_POLICY, guard
from refinecheck.app.jobs import BackgroundJob, JobBoard
from refinecheck.app.question import Question
from refinecheck.app.uploads import named
from refinecheck.errors import InputError
from refinecheck.files.template.writer import write_template
from refinecheck.version import __version__

_MOST_QUESTION_BYTES = 10 * limits.MAX_PROFILE_BYTES
_TOO_MUCH = (
    f"That is too much: the limit is {limits.MAX_UNPACKED_BYTES:,} bytes "
    f"in {limits.MAX_TABLES:,} files."
)
# Windows takes these from its registry, where a script may be listed as plain text.
_TYPES = {"js": "text/javascript", "css": "text/css"}


def web_app(jobs: JobBoard, token: str, port: int) -> Flask:
    app = Flask(__package__, static_folder=None)
    app.config.update(
        MAX_CONTENT_LENGTH=limits.MAX_UNPACKED_BYTES + _MOST_QUESTION_BYTES,
        MAX_FORM_MEMORY_SIZE=_MOST_QUESTION_BYTES,
        MAX_FORM_PARTS=limits.MAX_TABLES + 1,
    )
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_env.policies["json.dumps_kwargs"] = {}
    guard(app, token, port)
    app.register_blueprint(_page(), url_prefix=f"/{token}")
    app.register_blueprint(_jobs(jobs), url_prefix=f"/{token}/jobs")
    app.register_error_handler(HTTPException, _refused)
    return app


def _refused(error: HTTPException) -> Response:
    text = _TOO_MUCH if error.code == 413 else error.description
    return Response(text, error.code, mimetype="text/plain")


def _page() -> Blueprint:
    page = Blueprint("page", __package__)

    @page.get("/")
    def index() -> str:
        words = form_words() | {"most_bytes": limits.MAX_UNPACKED_BYTES, "too_much": _TOO_MUCH}
        return render_template("index.html", words=words, version=__version__)

    @page.get("/static/<name>.<any(js, css):suffix>")
    def asset(name: str, suffix: str) -> Response:
        folder = Path(__file__).parent / "static"
        return send_from_directory(folder, f"{name}.{suffix}", mimetype=_TYPES[suffix])

    @page.get("/example.xlsx")
    def example() -> Response:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "example.xlsx")
            write_template(path, runs=True)
            return _download(path.name, path.read_bytes())

    return page


def _jobs(jobs: JobBoard) -> Blueprint:
    routes = Blueprint("jobs", __package__)

    def job(key: str) -> BackgroundJob:
        return jobs.get(key) or abort(404, "That answer is not kept any more: check again.")

    @routes.post("")
    def start() -> Response:
        try:
            question = Question.model_validate_json(request.form.get("question", "{}"))
            files = named((one.filename or "", one.stream) for one in request.files.getlist("file"))
            return jsonify(key=jobs.start(files, question))
        except ValidationError as error:
            first = error.errors()[0]
            abort(400, f"{' '.join(map(str, first['loc']))}: {first['msg']}")
        except InputError as error:
            abort(400, str(error))
        except OSError as error:
            abort(400, f"The files could not be stored: {error.strerror}.")

    @routes.get("/<key>")
    def news(key: str) -> Response:
        return jsonify(job(key).news(request.args.get("after", 0, type=int)))

    @routes.delete("/<key>")
    def cancel(key: str) -> tuple[str, int]:
        jobs.discard(key)
        return "", 204

    @routes.get("/<key>/<kind>")
    def output(key: str, kind: str) -> Response:
        name, content = job(key).outputs.get(kind) or abort(404)
        if kind != "report" or "save" in request.args:
            return _download(name, content)
        headers = {"Content-Security-Policy": REPORT_POLICY}
        return Response(content, mimetype="text/html", headers=headers)

    return routes


def _download(name: str, content: bytes) -> Response:
    kind = "application/octet-stream"
    return send_file(io.BytesIO(content), kind, as_attachment=True, download_name=name)
