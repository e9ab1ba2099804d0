"""An upgrade as the commands show it: on standard error, so that answers stay clean."""

from core.commands.base import DodiCommand
from dodi.upgrade.derived import upgrade_derived


def upgrade_with_progress(command: DodiCommand) -> None:
    console = command.progress_console
    console.print("Upgrading the store. It is safe to stop this, and to run it again.")
    shown = 0

    def show(done: int, total: int) -> None:
        nonlocal shown
        if (percent := 100 * done // total) >= shown + 5:
            console.print(f"Documents upgraded: {percent}%")
            shown = percent

    for note in upgrade_derived(show):
        console.print(note)
