//! Which vertices are joined to which.

use super::{Graph, NONE};

impl Graph {
    /// For each vertex, the lowest vertex that it reaches over steps whose cost passes `usable`.
    /// The closed reverse of a one-way arc is offered too, at an infinite cost.
    pub(crate) fn components(&self, usable: impl Fn(f64) -> bool) -> Vec<u32> {
        self.flood(0..self.vertex_count(), |_, arc| usable(self.costs[arc]))
    }

    /// For each vertex, the size of its component, whatever the direction of the arcs.
    pub(crate) fn component_sizes(&self) -> Vec<u32> {
        sizes(&self.components(|_| true))
    }

    /// For each vertex, how many it reaches and is reached by, itself included. This is Kosaraju's algorithm.
    pub(crate) fn strong_component_sizes(&self) -> Vec<u32> {
        if !self.is_directed {
            return self.component_sizes();
        }
        let (mut is_seen, mut finished, mut path) = (vec![false; self.vertex_count()], Vec::new(), Vec::new());
        for root in 0..self.vertex_count() {
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push((root, self.neighbours(root)));
            }
            while let Some((vertex, steps)) = path.last_mut() {
                if let Some((head, _)) = steps.find(|&(head, _)| !std::mem::replace(&mut is_seen[head], true)) {
                    path.push((head, self.neighbours(head)));
                } else {
                    finished.push(*vertex);
                    path.pop();
                }
            }
        }
        sizes(&self.flood(finished.into_iter().rev(), |tail, arc| self.is_open_backwards(tail, arc)))
    }

    /// For each vertex, whether a path leads to it from `start`.
    #[cfg(feature = "io")]
    pub(crate) fn reached_from(&self, start: usize) -> Vec<bool> {
        are_owned(&self.flood(std::iter::once(start), |_, arc| self.costs[arc].is_finite()))
    }

    /// For each vertex, whether a path leads from it to `end`.
    #[cfg(feature = "io")]
    pub(crate) fn leading_to(&self, end: usize) -> Vec<bool> {
        are_owned(&self.flood(std::iter::once(end), |tail, arc| self.is_open_backwards(tail, arc)))
    }

    fn is_open_backwards(&self, tail: usize, arc: usize) -> bool {
        self.costs[self.reverse(tail, arc)].is_finite()
    }

    /// For each vertex, the first of the `roots` to reach it over arcs that pass `usable(tail, arc)`.
    fn flood(&self, roots: impl Iterator<Item = usize>, usable: impl Fn(usize, usize) -> bool) -> Vec<u32> {
        let (mut owners, mut stack) = (vec![NONE; self.vertex_count()], Vec::new());
        for root in roots {
            if owners[root] == NONE {
                owners[root] = root as u32;
                stack.push(root);
            }
            while let Some(vertex) = stack.pop() {
                for arc in self.arcs(vertex) {
                    let head = self.heads[arc] as usize;
                    if owners[head] == NONE && usable(vertex, arc) {
                        owners[head] = root as u32;
                        stack.push(head);
                    }
                }
            }
        }
        owners
    }
}

fn sizes(owners: &[u32]) -> Vec<u32> {
    let mut owned = vec![0; owners.len()];
    owners.iter().for_each(|&owner| owned[owner as usize] += 1);
    owners.iter().map(|&owner| owned[owner as usize]).collect()
}

#[cfg(feature = "io")]
fn are_owned(owners: &[u32]) -> Vec<bool> {
    owners.iter().map(|&owner| owner != NONE).collect()
}
