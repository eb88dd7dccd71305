import threading
from concurrent.futures import ThreadPoolExecutor

from dsp.lazy import cached_property


class Job:
    def __init__(self, work):
        self.work = work

    @cached_property
    def result(self):
        return self.work()


def test_a_value_is_computed_once():
    job = Job(object)
    assert job.result is job.result


def test_one_instance_does_not_wait_for_another():
    started, overtaken = threading.Event(), threading.Event()
    slow = Job(lambda: started.set() or overtaken.wait(5))
    with ThreadPoolExecutor(1) as pool:
        was_overtaken = pool.submit(lambda: slow.result)
        started.wait()
        assert Job(overtaken.set).result is None
    assert was_overtaken.result()
