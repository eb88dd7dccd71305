from components.lessons import library
from dsp import Filter
from tests.harness import ROOT, Server


def go(app, way="next"):
    app.page.click(f"[data-go={way}]")
    return app.settle()


def answer(app, words):
    app.page.locator(".choices button", has_text=words).click()
    return app.settle()


def test_a_lesson_is_finished_by_dragging_and_progress_survives(visit):
    app = visit("#poles=0.3").click("Lessons")
    app.page.click("a[data-lesson=one-pole]")
    assert app.settle().page.locator("#impulse").is_hidden()
    answer(app, "and then zeros").says(".why", "goes round again")
    answer(app, "on for ever").says(".why", "Right.")
    assert app.page.locator("#impulse").is_visible()
    go(go(app)).drag(0.8, 0.896).says("#task", "Done.")
    answer(go(app), "It alternates")
    go(app).type("#coeff-a", "1, -0.5").says("#task", "Done.")
    go(app).type("#step-answer input", "(-0.8)^n u[n]").says("#step-mark", "Right.")
    assert app.page.locator("#impulse").is_visible()
    app.page.reload()
    app.ready().click("‹ All lessons").says("a[data-lesson=one-pole]", "✓ done")
    assert app.filter == Filter(poles=[0.3])


def test_released_progress_still_shows(visit):
    saved = (ROOT / "tests/data/released/progress-1.json").read_text()
    app = visit(before=lambda page: page.add_init_script(f"localStorage['zetaplane-progress'] = {saved!r}"))
    app.click("Lessons").says("a[data-lesson=one-pole]", "2 of 6")


def test_a_step_that_was_done_under_an_earlier_title_still_counts(visit, tmp_path):
    lesson = (ROOT / "tests/data/released/lesson-1.md").read_text("utf-8")
    renamed = lesson.replace("## Now do it\n\n```yaml\n", "## Drag it\n\n```yaml\nwas: [Now do it]\n")
    (tmp_path / "sides.md").write_text(renamed, "utf-8")
    stored = '{"version": 1, "done": {"sides": ["Now do it", "A step that is gone"]}}'
    with Server("--lessons", str(tmp_path)) as server:
        remember = f"localStorage['zetaplane-progress'] = {stored!r}"
        app = visit(url=server.url, before=lambda page: page.add_init_script(remember))
        app.click("Lessons").says("a[data-lesson=sides]", "1 of 2")
        app.page.close()


def test_next_leads_through_every_lesson_and_back_to_the_list(visit):
    library.load()
    app = visit("#lesson=tones")
    for lesson in library.LESSONS.values():
        app.follow(f"lesson={app.doc['lesson']}&step={len(lesson.steps)}").says(
            ".step .aside >> nth=0", lesson.title
        )
        go(app)
    assert app.page.is_visible(".lesson-list") and app.page.is_visible("#coeff-a")


def test_a_challenge_is_scored_live(visit):
    app = visit().click("Lessons").click("Match an impulse response: Easy")
    app.says("#task", "Score")
    app.press(0.2)
    app.move(app.curve("impulse", 0)[1][1])
    app.says("#task", "Done.")


def test_an_instructor_s_folder_is_added(visit, tmp_path):
    (tmp_path / "sides.md").write_bytes((ROOT / "tests/data/released/lesson-1.md").read_bytes())
    (tmp_path / "broken.md").write_text("## <b>No header")
    with Server("--lessons", str(tmp_path)) as server:
        app = visit(url=server.url).click("Lessons")
        app.says(".side-lessons", "Not loaded: broken.md")
        app.page.click("a[data-lesson=sides]")
        assert app.filter == Filter(poles=[0.8])
        app.page.close()


def test_on_a_phone_a_challenge_opens_in_view(visit):
    app = visit("#panel=lessons", size=(390, 844), has_touch=True).click("Which response is it?: Easy")
    app.says(".step h3", "Which response is it?")
    assert (
        app.page.locator("#plane").bounding_box()["y"]
        < app.page.locator(".step h3").bounding_box()["y"]
        < 700
    )
