//! Well-known text (WKT) as a tree. WKT 1, ESRI's dialect of it and WKT 2 share this grammar.

/// Real systems nest a third as deep.
const DEEPEST: usize = 24;

/// `KEYWORD["a value", 2, CHILD[...]]`
#[derive(Default)]
pub struct Node<'a> {
    pub keyword: &'a str,
    /// Without their quotes.
    values: Vec<&'a str>,
    pub children: Vec<Node<'a>>,
    pub text: &'a str,
}

impl<'a> Node<'a> {
    /// The nodes of a text, as the children of one. ESRI's heights are a second node after the first.
    pub fn parse(mut text: &'a str) -> Option<Node<'a>> {
        Node::list(&mut text, 0).filter(|root| text.is_empty() && !root.children.is_empty())
    }

    /// Takes values and nodes up to a closing bracket.
    fn list(rest: &mut &'a str, depth: usize) -> Option<Node<'a>> {
        let mut node = Node::default();
        loop {
            let start = rest.trim_start_matches(|c: char| c == ',' || c.is_whitespace());
            let (word, after) = start.split_at(start.find(['"', ',', '[', '(', ']', ')']).unwrap_or(start.len()));
            *rest = after;
            if let Some(quoted) = start.strip_prefix('"') {
                let (value, after) = quoted.split_once('"')?;
                node.values.push(value);
                *rest = after;
            } else if after.starts_with(['[', '(']) {
                *rest = after.get(1..).filter(|_| depth < DEEPEST)?;
                let child = Node::list(rest, depth + 1)?;
                *rest = rest.get(1..)?;
                node.children.push(Node { keyword: word.trim(), text: &start[..start.len() - rest.len()], ..child });
            } else if word.is_empty() {
                return Some(node);
            } else {
                node.values.push(word.trim());
            }
        }
    }

    /// Whether its keyword is among these, which blanks separate.
    pub fn is(&self, keywords: &str) -> bool {
        keywords.split(' ').any(|keyword| self.keyword.eq_ignore_ascii_case(keyword))
    }

    pub fn child(&self, keywords: &str) -> Option<&Node<'a>> {
        self.children.iter().find(|child| child.is(keywords))
    }

    /// The nodes of these keywords at any depth, in the order of the text.
    pub fn all(&self, keywords: &str) -> Vec<&Node<'a>> {
        let below = self.children.iter().flat_map(|child| child.all(keywords));
        self.is(keywords).then_some(self).into_iter().chain(below).collect()
    }

    pub fn first(&self, keywords: &str) -> Option<&Node<'a>> {
        self.all(keywords).first().copied()
    }

    pub fn value(&self, place: usize) -> &'a str {
        self.values.get(place).copied().unwrap_or_default()
    }

    pub fn number(&self, place: usize) -> Option<f64> {
        self.value(place).parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Its own EPSG code. Those further in belong to its parts.
    pub fn code(&self) -> Option<u32> {
        let is_code = |child: &&Node| child.is("ID AUTHORITY") && child.value(0).eq_ignore_ascii_case("EPSG");
        self.children.iter().find(is_code)?.value(1).parse().ok()
    }

    /// The metres or radians of its unit, which WKT 2 may give with each axis.
    pub fn unit(&self) -> Option<f64> {
        self.child(UNITS).or_else(|| self.child("AXIS")?.child(UNITS))?.number(1).filter(|&size| size > 0.0)
    }
}

pub const UNITS: &str = "UNIT LENGTHUNIT ANGLEUNIT";

/// Under any other name for Greenwich, GDAL does not know the datum, and leaves out its shift.
pub fn prime_meridian(longitude: f64) -> String {
    format!(r#"PRIMEM["{}",{longitude}]"#, if longitude == 0.0 { "Greenwich" } else { "unknown" })
}
