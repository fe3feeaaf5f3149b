//! Copies of `images/photographs`, for the built-in experiments that run on them outside a checkout.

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
    "128/astronaut.png" "128/brick.png" "128/camera.png" "128/cat.png" "128/cell.png" "128/clock.png" "128/coffee.png"
    "128/galaxies.png" "128/grass.png" "128/gravel.png" "128/retina.png" "128/rocket.png" "128/writing.png"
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
        let paths = Vec::from_iter(glob::glob("images/photographs/**/*.png").unwrap().map(Result::unwrap));
        assert_eq!(paths.len(), FILES.len() - 1);
        for path in paths {
            assert!(FILES.iter().any(|file| Path::new("images/photographs").join(file.0) == path), "{path:?}");
            assert!(credits.contains(&format!("`{}`", path.file_name().unwrap().display())), "{path:?}");
        }
    }
}
