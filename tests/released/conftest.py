import pytest

from satxl.template import loading


@pytest.fixture
def later_templates(monkeypatch):
    """Raise the version of a template, after `change` has had its data."""
    flattened = loading._flattened

    def raise_version(name, change=None):
        def later(wanted, text):
            data = flattened(wanted, text)
            if wanted == name:
                data["version"] += 1
                about = next(each for each in data["section"] if "about_template_version" in each)
                about["about_template_version"]["value"] = data["version"]
                if change:
                    change(data)
            return data

        monkeypatch.setattr(loading, "_flattened", later)
        loading.load_template.cache_clear()

    yield raise_version
    loading.load_template.cache_clear()
