import os

from crossdock.campaigns.execution.machine import Machine


def test_lost_tasks_are_repeated_and_one_that_always_ends_its_process_fails_alone(tmp_path):
    def work(shared, task):
        if task == 2 or (task == 7 and not (tmp_path / "died").exists()):
            (tmp_path / ("died" if task == 7 else "again")).touch()
            os._exit(1)
        return shared + task

    answers = dict(Machine(2).as_finished(work, [(10, task) for task in range(9)]))
    assert isinstance(answers.pop(2), ChildProcessError) and (tmp_path / "died").exists()
    assert answers == {task: 10 + task for task in range(9) if task != 2}
