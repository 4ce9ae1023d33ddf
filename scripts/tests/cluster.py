"""A real Slurm controller and two nodes of one CPU each, on loopback, in a folder of their own."""

import contextlib
import getpass
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

ARRAY_SIZE = 8
NODES = ("north", "south")
# The daemons listen on their host name's address, so a name that is not loopback's is replaced.
AS_LOCALHOST = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh"]


def until(holds, what, patience_s=120):
    deadline = time.monotonic() + patience_s
    while not holds():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)


def free_ports(count):
    with contextlib.ExitStack() as stack:
        held = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [own.getsockname()[1] for own in held]


def loopback_host():
    host = socket.gethostname().split(".")[0]
    with contextlib.suppress(OSError):
        if (address := socket.gethostbyname(host)).startswith("127."):
            return host, address, []
    return "localhost", "127.0.0.1", AS_LOCALHOST


def settings(folder, host, address):
    controller, *ports = free_ports(3)
    own = {
        "ClusterName": "test",
        "SlurmctldHost": f"{host}({address})",
        "SlurmctldPort": controller,
        "SlurmUser": getpass.getuser(),
        "SlurmdUser": getpass.getuser(),
        "AuthInfo": f"socket={folder}/socket",
        "CommunicationParameters": "NoCtldInAddrAny,NoInAddrAny",
        "StateSaveLocation": f"{folder}/state",
        "SlurmdSpoolDir": f"{folder}/%n",
        "SlurmctldPidFile": f"{folder}/controller.pid",
        "SlurmdPidFile": f"{folder}/%n.pid",
        "SlurmctldLogFile": f"{folder}/controller.log",
        "SlurmdLogFile": f"{folder}/%n.log",
        "ProctrackType": "proctrack/linuxproc",
        "TaskPlugin": "task/none",
        "MailProg": "/bin/true",
        "SelectType": "select/cons_tres",
        "SelectTypeParameters": "CR_CPU",
        "SchedulerParameters": "batch_sched_delay=0,sched_min_interval=0",
        "SlurmdParameters": "config_overrides",
        "ReturnToService": 2,
        "MaxArraySize": ARRAY_SIZE,
    }
    nodes = [
        f"NodeName={name} NodeHostname={host} NodeAddr={address} Port={port} CPUs=1 RealMemory=2000"
        for name, port in zip(NODES, ports, strict=True)
    ]
    partition = f"PartitionName=main Nodes={','.join(NODES)} Default=YES MaxTime=60 State=UP"
    return "\n".join([*(f"{key}={value}" for key, value in own.items()), *nodes, partition, ""])


class Cluster:
    def __init__(self, folder):
        path = f"{os.environ['PATH']}:/usr/sbin"
        self.env = {**os.environ, "SLURM_CONF": f"{folder}/slurm.conf", "PATH": path}

    def call(self, *command):
        done = subprocess.run(command, env=self.env, capture_output=True, text=True, check=False)
        return done.stdout.split()

    def queue(self, form, *options):
        return self.call("squeue", "--noheader", "--array", f"--format={form}", *options)

    def drain(self):
        until(lambda: not self.queue("%i"), "an empty queue")


@contextlib.contextmanager
def running():
    with tempfile.TemporaryDirectory(prefix="slurm") as name, contextlib.ExitStack() as stack:
        folder, cluster = Path(name), Cluster(name)
        host, address, wrapper = loopback_host()
        folder.chmod(0o755)
        for own in ("state", *NODES):
            (folder / own).mkdir()
        (folder / "slurm.conf").write_text(settings(folder, host, address))
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)

        def start(*command):
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            daemon = stack.enter_context(subprocess.Popen(command, env=cluster.env, **quiet))
            stack.callback(daemon.terminate)

        files = ("key-file=key", "socket=socket", "pid-file=munged.pid", "seed-file=seed")
        start("munged", "--foreground", *(f"--{own.replace('=', f'={folder}/')}" for own in files))
        until((folder / "socket").exists, "munged")
        start(*wrapper, "slurmctld", "-D")
        for node in NODES:
            start(*wrapper, "slurmd", "-D", "-N", node)
        until(lambda: cluster.call("sinfo", "-Nho", "%t") == ["idle", "idle"], "two idle nodes")
        stack.callback(cluster.call, "scancel", "--partition=main")
        yield cluster
