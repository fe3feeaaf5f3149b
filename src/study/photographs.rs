//! Copies of `images/photographs`, for the built-in experiment that runs on them outside a checkout.

use std::path::Path;

use super::Files;

macro_rules! embedded {
    ($($name:literal)+) => {
        &[$(($name, include_bytes!(concat!("../../images/photographs/", $name)))),+]
    };
}

const FILES: &[(&str, &[u8])] = embedded!(
    "README.md" "astronaut.png" "brick.png" "camera.png" "cat.png" "cell.png" "clock.png" "coffee.png"
    "galaxies.png" "grass.png" "gravel.png" "retina.png" "rocket.png" "vessels.png" "writing.png"
);

/// The photographs and their credits, but for any that `images` has already.
pub fn missing_from(images: &Path) -> Files {
    let files = FILES.iter().map(|(name, bytes)| (images.join("photographs").join(name), bytes.to_vec()));
    files.filter(|(path, _)| !path.exists()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_photograph_is_built_in_and_has_its_credit() {
        let credits = std::fs::read_to_string("images/photographs/README.md").unwrap();
        let paths = crate::study::results::entries(Path::new("images/photographs")).unwrap();
        let names = paths.iter().map(|path| path.file_name().unwrap().to_str().unwrap());
        let pictures: Vec<&str> = names.filter(|name| name.ends_with(".png")).collect();
        assert_eq!(pictures, Vec::from_iter(FILES[1..].iter().map(|file| file.0)));
        assert!(pictures.iter().all(|name| credits.contains(&format!("`{name}`"))));
    }
}
