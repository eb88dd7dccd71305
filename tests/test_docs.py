"""The manual's examples run, and its lists are whole."""

import doctest
import re

import pytest

import components
import dsp
from components.lessons.files import read_lesson
from components.lessons.measures import MEASURES
from components.model.document import Document
from docs.generate import GENERATED
from tests.harness import ROOT


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_the_api_examples_run():
    examples = doctest.DocTestParser().get_doctest(page("api.md").replace("```", ""), {}, "api.md", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert attempted > 10 and not failed


def test_the_examples_of_the_first_release_s_api_page_still_run():
    path = ROOT / "tests/data/released/api-1.txt"
    failed, attempted = doctest.testfile(
        str(path), False, encoding="utf-8", optionflags=doctest.NORMALIZE_WHITESPACE
    )
    assert attempted > 10 and not failed


def test_the_sample_lesson_loads():
    assert (
        len(read_lesson(re.search(r"````markdown\n(.*?)````", page("lessons.md"), re.S)[1].encode()).steps)
        == 2
    )


def test_every_link_key_and_measure_is_listed():
    assert [key for key in Document.model_fields if f"`{key}`" not in page("links.md")] == []
    assert [name for name in MEASURES if f"`{name}`" not in page("lessons.md")] == []


@pytest.mark.parametrize("path", GENERATED)
def test_generated_files_are_fresh(path):
    assert (ROOT / path).read_text("utf-8") == GENERATED[path](), "run `make generate`"


def test_every_setting_is_described():
    assert [key for key, field in Document.model_fields.items() if not field.description] == []


PUBLIC = {name: getattr(package, name) for package in (dsp, components) for name in package.__all__}


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_is_listed_and_its_example_runs(name):
    assert name in page("api.md")
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    results = [runner.run(test) for test in doctest.DocTestFinder().find(PUBLIC[name], name, globs=PUBLIC)]
    assert results[0].attempted and not any(result.failed for result in results)
