"""Runs a study file on an EnergyMesh server: python run_study.py 127.0.0.1:5081 examples/hydro-wind.json"""

import os
import re
import sys
import uuid
from pathlib import Path

import grpc
from energymesh.runs.v1 import runs_pb2, runs_pb2_grpc, study_pb2
from google.protobuf import json_format


def read_study(path: Path) -> study_pb2.Study:
    """Reads the plain JSON form of a study, without its lines of comment."""
    text = re.sub(r"(?m)^\s*//.*$", "", path.read_text(encoding="utf-8"))
    return json_format.Parse(text, study_pb2.Study())


def solve(channel: grpc.Channel, study: study_pb2.Study) -> runs_pb2.Run:
    runs = runs_pb2_grpc.RunServiceStub(channel)
    key = os.environ.get("ENERGYMESH_API_KEY")
    credentials = [("authorization", f"Bearer {key}")] if key else []

    # Sending the same request again, after a timeout say, gives the same run.
    request = runs_pb2.CreateRunRequest(study=study, idempotency_key=str(uuid.uuid4()))
    run = runs.CreateRun(request, metadata=credentials).run
    for update in runs.WatchRun(runs_pb2.WatchRunRequest(id=run.id), metadata=credentials):
        if update.HasField("run"):
            run = update.run
        else:
            print(f"{update.progress.fraction:4.0%} {update.progress.stage}", file=sys.stderr)
    return run


def main(address: str, path: str) -> int:
    with grpc.insecure_channel(address, [("grpc.max_receive_message_length", 64 << 20)]) as channel:
        run = solve(channel, read_study(Path(path)))
    print(run.detail, file=sys.stderr)
    print(json_format.MessageToJson(run.result))
    return 0 if run.state == runs_pb2.RUN_STATE_SUCCEEDED else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
