//! Pairs brackets, and tells the bars of an absolute value from those that divide or evaluate.

use super::{Form, Node};

const DEEPEST: usize = 30;

#[derive(Default)]
struct Pairing {
    nodes: Vec<Node>,
    /// Where the brackets that are still open stand among the nodes.
    open: Vec<usize>,
}

pub(super) fn pair(row: Vec<Node>) -> Vec<Node> {
    let mut pairing = Pairing::default();
    for node in row {
        if pairing.open.len() > DEEPEST {
            return vec![Node::new(Form::Unread("it is too long, or nested too deeply".into()), node.place)];
        }
        pairing.add(node);
    }
    while !pairing.open.is_empty() {
        pairing.abandon();
    }
    pairing.nodes
}

fn unbalanced() -> Form {
    Form::Unread("its brackets are not balanced".into())
}

impl Pairing {
    fn innermost(&self) -> Option<&Form> {
        self.open.last().map(|at| &self.nodes[*at].form)
    }

    fn inside(&self) -> &[Node] {
        self.open.last().map_or(&[], |at| &self.nodes[at + 1..])
    }

    fn add(&mut self, node: Node) {
        match node.form {
            Form::Opening(_) => self.begin(node),
            Form::Sign(bar @ ('|' | '‖')) => {
                let follows_operand =
                    self.inside().last().is_some_and(|last| !last.is_additive() && !last.is_one_of("·×/"));
                let is_value = !self.inside().iter().any(|inner| inner.is_relation() || inner.is(','));
                match self.innermost() {
                    Some(Form::Sign(open)) if *open == bar && follows_operand && is_value => self.close(bar, node),
                    _ if !node.is_bare() => self.evaluation_bar(node),
                    _ => self.begin(node),
                }
            }
            // A formula that is broken inside brackets closes and opens them with nothing.
            Form::Closing('.') => {
                if matches!(self.inside(), [Node { form: Form::Table(_), .. }]) {
                    self.close('.', node);
                }
            }
            Form::Closing('|') if !matches!(self.innermost(), Some(Form::Opening('|') | Form::Sign('|'))) => {
                self.evaluation_bar(node);
            }
            Form::Closing(close) => {
                while close != '|' && matches!(self.innermost(), Some(Form::Sign('|') | Form::Opening('.'))) {
                    self.abandon();
                }
                self.close(close, node);
            }
            _ => self.nodes.push(node),
        }
    }

    fn begin(&mut self, node: Node) {
        self.open.push(self.nodes.len());
        self.nodes.push(node);
    }

    fn evaluation_bar(&mut self, node: Node) {
        match self.innermost() {
            Some(Form::Opening('.')) => self.close('|', node),
            _ => self.nodes.push(Node { form: Form::Sign('∣'), ..node }),
        }
    }

    fn close(&mut self, close: char, node: Node) {
        let Some(at) = self.open.pop() else { return self.nodes.push(Node { form: unbalanced(), ..node }) };
        let mut inside = self.nodes.split_off(at);
        let opener = inside.remove(0);
        inside.retain(|inner| !matches!(inner.form, Form::Tab | Form::Break | Form::Gap));
        let form = match opener.form {
            Form::Opening('(') if inside.first().is_some_and(|first| first.is_word("mod")) => {
                Form::Modulus(inside.split_off(1))
            }
            Form::Opening(open) | Form::Sign(open) => Form::Fence(open, close, inside),
            _ => unbalanced(),
        };
        self.nodes.push(Node {
            form,
            place: opener.place.join(node.place),
            base: opener.place.join(node.base),
            ..node
        });
    }

    /// Gives up on the innermost open bracket.
    fn abandon(&mut self) {
        let Some(at) = self.open.pop() else { return };
        match self.nodes[at].form {
            Form::Opening('.') => drop(self.nodes.remove(at)),
            Form::Sign('|') => self.nodes[at].form = Form::Sign('∣'),
            _ => self.nodes[at].form = unbalanced(),
        }
    }
}
