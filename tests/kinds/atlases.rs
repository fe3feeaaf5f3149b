//! The parcels of a cortex, as a mask and as sites.

use crate::common::shell::Shell;

const NAMES: [&str; 4] = ["unknown", "front", "Medial_wall", "back"];

/// A folder with a strip of four unit squares. Vertices 2i and 2i + 1 are at x = i.
fn strip() -> Shell {
    let shell = Shell::new();
    let vertices = (0..10).map(|vertex| format!("v {} {} 0\n", vertex / 2, vertex % 2));
    let faces = (1..9).map(|first| format!("f {first} {} {}\n", first + 1, first + 2));
    shell.write("strip.obj", String::from_iter(vertices.chain(faces)));
    shell
}

/// The vertices at each x have one of the labels, or none. A label's colour is its place from 1, in green.
fn annotation(labels: [Option<i32>; 5], has_keys: bool) -> Vec<u8> {
    let words = |numbers: &[i32]| Vec::from_iter(numbers.iter().flat_map(|number| number.to_be_bytes()));
    let text = |text: &str| [&words(&[text.len() as i32 + 1]), text.as_bytes(), b"\0"].concat();
    let mut bytes = words(&[10]);
    bytes.extend(
        (0..10).flat_map(|vertex| words(&[vertex, labels[vertex as usize / 2].map_or(0, |at| 256 * (at + 1))])),
    );
    bytes.extend(if has_keys {
        [words(&[1, -2, 4]), text("x"), words(&[4])].concat()
    } else {
        [words(&[1, 4]), text("x")].concat()
    });
    for (name, key) in NAMES.into_iter().zip(0..) {
        bytes.extend([words(&[key][..usize::from(has_keys)]), text(name), words(&[0, key + 1, 0, 0])].concat());
    }
    bytes
}

fn gifti(names: [&str; 4], labels: [i32; 5]) -> String {
    let table = String::from_iter(
        names.iter().zip(0..).map(|(name, key)| format!("<Label Key='{key}'><![CDATA[{name}]]></Label>")),
    );
    let data = labels.map(|label| format!("{label} {label}")).join(" ");
    let array = format!("<DataArray Dimensionality='1' Dim0='10' Encoding='ASCII'><Data>{data}</Data></DataArray>");
    format!("<GIFTI><LabelTable>{table}</LabelTable>{array}</GIFTI>")
}

#[test]
fn an_annotation_closes_the_medial_wall_and_names_its_parcels() {
    let shell = strip();
    for has_keys in [true, false] {
        for (middle, distance) in [(None, "inf\n"), (Some(0), "inf\n"), (Some(2), "inf\n"), (Some(1), "4\n")] {
            shell.write("lh.annot", annotation([Some(1), Some(1), middle, Some(3), Some(3)], has_keys));
            assert!(shell.ok("map strip.obj --mask lh.annot --from 0 --to 8 -o out.npy").starts_with(distance));
        }
        shell.ok("distances strip.obj --sites lh.annot -o out.csv");
        assert_eq!(shell.text("out.csv"), "id,1,3\n1,0,1\n3,1,0\n");
        shell.ok("distances strip.obj --sites lh.annot --id name -o out.csv");
        assert_eq!(shell.text("out.csv"), "id,front,back\nfront,0,1\nback,1,0\n");
    }
    let whole = shell.read("lh.annot");
    for length in (0..whole.len()).step_by(13) {
        shell.write("cut.annot", &whole[..length]);
        assert!(shell.exits(1, "distances strip.obj --mask cut.annot -o out.csv").contains("cut short"));
    }
}

#[test]
fn a_label_that_is_open_or_left_out_against_its_name_gets_a_note() {
    let shell = strip();
    shell.write("wall.gii", gifti(NAMES, [1, 1, 2, 3, 3]));
    shell.write("nibabel.txt", "1\n1\n1\n1\n-1\n-1\n3\n3\n3\n3\n");
    for (mask, label) in [("wall.gii", r#""Medial_wall""#), ("nibabel.txt", "-1")] {
        let output = shell.ok(&format!("map strip.obj --mask {mask} --from 0 --to 8 -o out.npy"));
        assert!(output.starts_with("4\n") && output.contains(&format!("the label {label} is open")), "{output}");
    }
    shell.write("visual.gii", gifti(["V1", "V2", "V3", "V4"], [0, 1, 1, 2, 2]));
    assert!(shell.ok("distances strip.obj --sites visual.gii --id name -o out.csv").contains(r#""V1" is left out"#));
    assert_eq!(shell.text("out.csv"), "id,V2,V3\nV2,0,1\nV3,1,0\n");
    shell.write("sound.gii", gifti(["???", "V2", "V3", "Medial_wall"], [0, 1, 1, 2, 2]));
    assert_eq!(shell.ok("distances strip.obj --mask sound.gii --sites sound.gii -o out.csv"), "");
}
