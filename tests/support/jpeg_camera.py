"""A network camera on loopback, which can be killed and brought back."""

import io
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image


class JpegCamera:
    def __init__(self, frame):
        self.port = 0
        self.show(frame)
        self.revive()

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}/camera"

    def show(self, frame):
        file = io.BytesIO()
        Image.fromarray(frame).save(file, "JPEG", quality=95)
        self.jpeg = file.getvalue()

    def revive(self):
        camera, self.dead = self, threading.Event()
        dead = self.dead

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                self.send_response(200)
                self.send_header("Content-Type", "multipart/x-mixed-replace; boundary=frame")
                self.end_headers()
                while not dead.is_set():
                    jpeg = camera.jpeg
                    head = f"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {len(jpeg)}\r\n\r\n"
                    try:
                        self.wfile.write(head.encode() + jpeg + b"\r\n")
                    except OSError:
                        return
                    time.sleep(0.02)

            def log_message(self, *arguments):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", self.port), Handler)
        self.port = self.server.server_port
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()

    def kill(self):
        self.dead.set()
        self.server.shutdown()
        self.server.server_close()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.kill()
