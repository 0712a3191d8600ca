"""A job's own process. It is started in the site's folder, with the name of the job's run folder."""

import _thread
import gc
import shutil
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from crossdock.commands.site import job_files
from crossdock.problems.errors import InfeasibleError, InputError

_LOOK_EVERY = 0.1  # seconds


def main(name: str) -> None:
    run, searching = Path(name), threading.Event()
    gc.set_threshold(100_000)  # as on the command line, and for the same reason

    def stop_unless_saving(*_: object) -> None:
        """A search handles the signal itself. One that comes after it must not cut short the saving."""
        if not searching.is_set():
            raise KeyboardInterrupt

    with FileLock(run / job_files.ALIVE, timeout=10), suppress(KeyboardInterrupt):
        signal.signal(signal.SIGINT, stop_unless_saving)
        threading.Thread(target=_interrupt_when_unwanted, args=[run], daemon=True).start()
        from crossdock.commands.site.work import perform

        try:
            if perform(run, searching):
                shutil.rmtree(run / job_files.GIVEN, ignore_errors=True)
        except InfeasibleError as error:
            job_files.write_json(run / job_files.FAILURE, {"text": f"No plan was found. {error}"})
        except (InputError, OSError) as error:
            job_files.write_json(run / job_files.FAILURE, {"text": str(error)})
        except Exception as error:
            text = f"crossdock itself failed: {error!r}. The details are in {name}/{job_files.LOG}."
            job_files.write_json(run / job_files.FAILURE, {"text": text})
            raise


def _interrupt_when_unwanted(run: Path) -> None:
    """This acts as Ctrl-C does, but needs no signal between processes, which Windows lacks."""
    while job_files.is_held(run / job_files.WANTED):
        time.sleep(_LOOK_EVERY)
    _thread.interrupt_main()


if __name__ == "__main__":
    main(sys.argv[1])
