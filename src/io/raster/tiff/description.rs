//! The description of a file's first page, in which ImageJ and tifffile say what TIFF has no tag for.

#[derive(Default)]
pub struct Description(pub String);

impl Description {
    /// ImageJ has a line `key=value` for each setting. The empty key has its version.
    pub fn get(&self, key: &str) -> Option<&str> {
        let mut lines = self.0.strip_prefix("ImageJ").or(self.0.strip_prefix("SCIFIO"))?.lines();
        lines.find_map(|line| line.strip_prefix(key)?.strip_prefix('=')).map(str::trim)
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok()
    }

    /// The sides of the array that tifffile has saved and the letters of its axes, from the first that is longer than 1.
    pub fn shape(&self) -> Option<(Vec<usize>, String)> {
        let json: serde_json::Value = serde_json::from_str(&self.0).ok()?;
        let mut sides: Vec<usize> = serde_json::from_value(json["shape"].clone()).ok()?;
        let ones = sides.iter().take_while(|&&side| side == 1).count();
        Some((sides.split_off(ones), json["axes"].as_str().unwrap_or_default().chars().skip(ones).collect()))
    }

    /// How many planes of so many values the file has, if it says so.
    pub(super) fn planes(&self, values: usize) -> Option<usize> {
        let of_array = || self.shape()?.0.into_iter().try_fold(1, usize::checked_mul)?.checked_div(values);
        if self.0.contains("\"truncated\": true") { of_array() } else { self.get("images")?.parse().ok() }
    }
}
