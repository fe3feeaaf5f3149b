//! The page of questions that the paper does not ask.

use super::page::{Page, link};
use super::sources::Sources;
use super::{sweeps, verdicts};
use crate::Result;

pub fn page(sources: &Sources) -> Result<Option<Page>> {
    let is_judged = sources.questions.iter().any(|question| !question.evidence.is_empty());
    let (size, neighbourhood) = (sources.named("size"), sources.named("neighbourhood"));
    if !is_judged && size.is_none() && neighbourhood.is_none() {
        return Ok(None);
    }
    let mut page = Page::new("Our own questions");
    page.text("The paper makes no claim about anything on this page, so no answer here counts for or against it.");
    if is_judged {
        page.text(format!(
            "The questions are judged as {} are. The *best cover* is the smallest set of sources that we found with \
             hindsight, as {} explains. The target of 5% was set before `cover-ties` was developed.",
            link("the paper's claims", "claims.md"),
            link("the page on the bound", "limit.md"),
        ));
        verdicts::questions(&mut page, &sources.questions);
    }
    if let Some(results) = size {
        page.heading(2, "Do larger images save more?");
        sweeps::by_size(&mut page, results, "size")?;
    }
    if let Some(results) = neighbourhood {
        page.heading(2, "Do the neighbourhood and the step cost matter?");
        sweeps::by_graph(&mut page, results);
    }
    if is_judged {
        page.heading(2, "The evidence");
        for question in &sources.questions {
            verdicts::evidence(&mut page, question, verdicts::answer(question.verdict()));
        }
    }
    Ok(Some(page))
}
