//! Files made by others, in `../shared/public` or `$GEOPAIRS_PUBLIC`. `tests/peers/check_public.py` checks their distances.

use super::*;

fn public(name: &str) -> Vec<u8> {
    let folder =
        std::env::var("GEOPAIRS_PUBLIC").unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/public").into());
    std::fs::read(format!("{folder}/{name}")).unwrap_or_else(|error| panic!("{folder}/{name}: {error}"))
}

fn read_public(name: &str, words: &str) -> Input {
    read(name, public(name), words)
}

#[test]
#[ignore = "needs the public files"]
fn graphs() {
    let authors = read_public("ca-GrQc.txt", "").graph;
    assert_eq!((authors.vertex_count(), authors.edge_count()), (5242, 14484));
    assert_eq!(read_public("rome99.gr", "symmetrize").graph.vertex_count(), 3353);
    assert_refused("rome99.gr", public("rome99.gr"), "", "--symmetrize");
    assert_refused("qh882.mtx", public("qh882.mtx"), "", "line 15: the weight is \"-13.369\"");
}

#[test]
#[ignore = "needs the public files"]
fn rasters() {
    assert_eq!(read_public("resistance_TestArea1.asc", "").graph.shape(), Some((355, 481)));
    assert_eq!(pixels(&read_public("cellmap.asc", ""))[7], [WALL; 10]);
    assert_eq!(read_public("sent2_L2A_2024-08-24.tif", "").image.unwrap().bands(), 4);
    assert_eq!(read_public("shapes_lzw.tif", "").image, read_public("shapes_lzw_tiled_planar.tif", "").image);
    assert_refused("multi.tif", public("shapes_tiled_multi.tif"), "", "--page from 0 to 2");
}
