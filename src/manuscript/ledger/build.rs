//! Goes through the blocks of a document, and opens and closes the scopes in which things are said.

use super::stance::{Hedge, Stance};
use super::{Formula, Hint, Ledger, Moment, Scope, View};
use crate::document::{Block, Document, Heading, Role};
use crate::layout::Node;
use crate::tex::Fault;
use language::source::Span;

/// The whole document.
const EVERYWHERE: Scope = Scope(0);

/// An open environment. The first stands for the running text of a subsection.
pub(super) struct Environment {
    role: Option<Role>,
    heading: Heading,
    scope: Scope,
    /// The item of a list that is being read. What is supposed in one does not reach the next.
    item: Scope,
    paragraph: Scope,
    /// What the sentence that leads to a list says of its items, as "Solve the following" does.
    pub(super) lead: Stance,
}

pub(super) struct Builder<'a> {
    pub(super) ledger: Ledger,
    pub(super) formulas: Vec<Formula>,
    pub(super) now: Moment,
    /// The scope of what is said for the moment only.
    pub(super) sentence: Scope,
    pub(super) environments: Vec<Environment>,
    /// The environment that has just ended, which a proof would take up.
    last_closed: Option<Environment>,
    /// The hints that wait for the next formula.
    pub(super) hints: Vec<Hint>,
    /// The end of the last display, which the next one may go on from.
    pub(super) last_side: Vec<Node>,
    /// The stance at the end of the last sentence.
    pub(super) last_stance: Stance,
    /// The first chain of the last sentence.
    pub(super) last_chains: usize,
    /// The passage whose formulas the reader is asked to judge, and why we think so.
    pub(super) quiz: Option<(Scope, Hedge)>,
    faults: &'a mut Vec<Fault>,
}

/// `hints` apply to the whole document, besides its own. Faulty hints are added to `faults`.
pub(crate) fn build(document: &Document, hints: Vec<Hint>, faults: &mut Vec<Fault>) -> (Ledger, Vec<Formula>) {
    let mut builder = Builder {
        ledger: Ledger { ends: vec![usize::MAX], ..Ledger::default() },
        formulas: Vec::new(),
        now: Moment::default(),
        sentence: EVERYWHERE,
        environments: Vec::new(),
        last_closed: None,
        hints,
        last_side: Vec::new(),
        last_stance: Stance::default(),
        last_chains: 0,
        quiz: None,
        faults,
    };
    document.hints.iter().for_each(|(text, place)| builder.hint(text, *place));
    builder.ledger.hints = std::mem::take(&mut builder.hints);
    builder.ledger.names.note_title(document.title.as_deref());
    builder.now.section = builder.open();
    builder.enter(None, Heading::default(), None);
    document.blocks.iter().for_each(|block| builder.block(block));
    (builder.ledger, builder.formulas)
}

impl Builder<'_> {
    pub(super) fn view(&self) -> View<'_> {
        View { ledger: &self.ledger, now: Moment { tick: self.now.tick + 1, ..self.now }, chain: None }
    }

    /// The moment of the next thing that is taken down. Ticks go by twos, so that there is one between any two things.
    pub(super) fn advance(&mut self) -> Moment {
        self.now.tick += 2;
        self.now
    }

    pub(super) fn open(&mut self) -> Scope {
        self.ledger.ends.push(usize::MAX);
        Scope(self.ledger.ends.len() - 1)
    }

    pub(super) fn close(&mut self, scope: Scope) {
        self.ledger.ends[scope.0] = self.advance().tick;
    }

    fn renewed(&mut self, scope: Scope) -> Scope {
        self.close(scope);
        self.open()
    }

    pub(super) fn hint(&mut self, text: &str, place: Span) {
        match Hint::new(text, place) {
            Ok(hint) => self.hints.push(hint),
            Err(fault) => self.faults.push(fault),
        }
    }

    pub(super) fn innermost(&self) -> &Environment {
        &self.environments[self.environments.len() - 1]
    }

    pub(super) fn is_in_statement(&self) -> bool {
        self.environments.iter().filter_map(|it| it.role).rfind(|role| *role != Role::List) == Some(Role::Statement)
    }

    /// The scope of what is supposed "from now on".
    pub(super) fn lasting_scope(&self) -> Scope {
        self.innermost().item
    }

    pub(super) fn paragraph_scope(&self) -> Scope {
        self.innermost().paragraph
    }

    /// The scope of a letter's kind, which outlasts a subsection.
    pub(super) fn kind_scope(&self) -> Scope {
        self.environments[1..].iter().rfind(|it| it.role != Some(Role::List)).map_or(self.now.section, |it| it.scope)
    }

    /// The scope of a definition. That of a proof or an example ends with it.
    pub(super) fn definition_scope(&self) -> Scope {
        let is_private = |it: &&Environment| matches!(it.role, Some(Role::Proof | Role::Aside));
        self.environments.iter().rfind(is_private).map_or(EVERYWHERE, |it| it.scope)
    }

    pub(super) fn formula(&self, place: Span, printed: String) -> Formula {
        let (heading, is_in_statement) = (self.innermost().heading.clone(), self.is_in_statement());
        let chains = self.ledger.chains.len()..self.ledger.chains.len();
        Formula { place, printed, heading, is_in_statement, chains, ..Formula::default() }
    }

    /// A proof takes up the scopes of the `statement` before it.
    fn enter(&mut self, role: Option<Role>, heading: Heading, statement: Option<Environment>) {
        let (scope, item) = statement.map_or_else(|| (self.open(), self.open()), |it| (it.scope, it.item));
        [scope, item].iter().for_each(|scope| self.ledger.ends[scope.0] = usize::MAX);
        let lead = if role == Some(Role::List) { self.last_stance.clone() } else { Stance::default() };
        let paragraph = self.open();
        self.environments.push(Environment { role, heading, scope, item, paragraph, lead });
    }

    fn leave(&mut self) -> Option<Environment> {
        let closed = self.environments.pop()?;
        [closed.paragraph, closed.item, closed.scope].into_iter().for_each(|scope| self.close(scope));
        Some(closed)
    }

    fn block(&mut self, block: &Block) {
        let last = self.environments.len() - 1;
        match block {
            Block::Sentence(parts) => {
                let outermost = self.environments[1..].iter().find(|it| it.role != Some(Role::List));
                self.now.passage = outermost.map_or(self.environments[0].paragraph, |it| it.scope);
                self.last_closed = None;
                self.sentence(parts);
            }
            Block::Paragraph => self.environments[last].paragraph = self.renewed(self.environments[last].paragraph),
            Block::Item => {
                self.environments[last].paragraph = self.renewed(self.environments[last].paragraph);
                self.environments[last].item = self.renewed(self.environments[last].item);
            }
            Block::Section(heading) => {
                while self.leave().is_some() {}
                if !heading.kind.starts_with("sub") {
                    self.now.section = self.renewed(self.now.section);
                }
                self.ledger.names.note_title(heading.title.as_deref());
                self.enter(None, heading.clone(), None);
                self.last_side.clear();
            }
            Block::Begin(role, heading) => {
                self.ledger.names.note_title(heading.title.as_deref());
                let statement =
                    self.last_closed.take().filter(|it| *role == Role::Proof && it.role != Some(Role::Proof));
                let outer = statement.as_ref().unwrap_or(self.innermost());
                let heading = if *role == Role::Statement { heading.clone() } else { outer.heading.clone() };
                self.enter(Some(*role), heading, statement);
            }
            Block::End if last > 0 => {
                self.last_closed = self.leave();
                self.last_side.clear();
            }
            Block::End => {}
        }
    }
}
