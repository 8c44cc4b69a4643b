from contextlib import nullcontext

import pytest

from bench.scale.s3 import BUCKET, local_s3
from pipeline.workspace.manifest import Manifest, write_manifest
from pipeline.workspace.sharing import share_manifests
from pipeline.workspace.store import Store
from pipeline.workspace.workspace import Workspace


@pytest.mark.parametrize("on_s3", [False, True])
def test_a_shared_manifest_is_parsed_once_and_again_when_it_is_replaced(tmp_path, on_s3):
    with local_s3() if on_s3 else nullcontext():
        store = Store.at(f"s3://{BUCKET}/shared" if on_s3 else str(tmp_path))
        write_manifest(store, Manifest(generation=1))
        assert Workspace.open(store).manifest is not Workspace.open(store).manifest
        share_manifests(store)
        assert Workspace.open(store).manifest is Workspace.open(store).manifest
        write_manifest(store, Manifest(generation=2))
        assert Workspace.open(store).manifest.generation == 2
