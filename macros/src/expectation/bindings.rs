//! The uses of a pattern's bindings in its guard, where a closure or a `let` may shadow them.

use proc_macro2::{Ident, Spacing, TokenStream, TokenTree};
use syn::{Block, Expr, Macro, Pat, Stmt};

use crate::syntax::tokens::is_punct;
use crate::syntax::walk::{self, Visit};

/// A rewrite that follows which of the pattern's bindings are in scope.
pub trait InScope: Visit {
    fn bindings(&mut self) -> &mut Vec<Ident>;

    /// Visits the parts of `expr`, each with the bindings that it can see.
    fn scoped_children(&mut self, expr: &mut Expr) {
        let outer = self.bindings().clone();
        match expr {
            // These names stay shadowed until the end of the `if` or `while` that holds the `let`.
            Expr::Let(condition) => {
                self.expr(&mut condition.expr);
                return self.shadow(&mut condition.pat);
            }
            Expr::Closure(closure) => {
                closure.inputs.iter_mut().for_each(|parameter| self.shadow(parameter));
                self.expr(&mut closure.body);
            }
            Expr::If(branch) => {
                self.expr(&mut branch.cond);
                self.block(&mut branch.then_branch);
                self.bindings().clone_from(&outer);
                if let Some((_, otherwise)) = &mut branch.else_branch {
                    self.expr(otherwise);
                }
            }
            Expr::ForLoop(each) => {
                self.expr(&mut each.expr);
                self.shadow(&mut each.pat);
                self.block(&mut each.body);
            }
            Expr::Match(choice) => {
                self.expr(&mut choice.expr);
                for arm in &mut choice.arms {
                    self.shadow(&mut arm.pat);
                    self.pat(&mut arm.pat);
                    self.expr(&mut arm.body);
                    self.bindings().clone_from(&outer);
                }
            }
            Expr::Binary(_) => return walk::children(self, expr),
            _ => walk::children(self, expr),
        }
        *self.bindings() = outer;
    }

    fn scoped_block(&mut self, block: &mut Block) {
        let outer = self.bindings().clone();
        for statement in &mut block.stmts {
            walk::statement(self, statement);
            if let Stmt::Local(local) = statement {
                self.shadow(&mut local.pat);
            }
        }
        *self.bindings() = outer;
    }

    /// Drops the bindings whose names `pattern` binds anew.
    fn shadow(&mut self, pattern: &mut Pat) {
        walk::each_pattern(pattern, &mut |part| {
            self.bindings().retain(|name| !matches!(part, Pat::Ident(new) if new.ident == *name))
        });
    }
}

/// Whether `guard` reads the variable `binding`. A field or a method of that name does not count.
pub fn is_used(binding: &Ident, guard: &mut Expr) -> bool {
    let mut search = Uses { bindings: vec![binding.clone()], found: false };
    search.expr(guard);
    search.found
}

struct Uses {
    bindings: Vec<Ident>,
    found: bool,
}

impl InScope for Uses {
    fn bindings(&mut self) -> &mut Vec<Ident> {
        &mut self.bindings
    }
}

impl Visit for Uses {
    fn expr(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Path(name) => {
                self.found |= self.bindings.iter().any(|one| name.path.is_ident(one))
            }
            _ => self.scoped_children(expr),
        }
    }

    fn block(&mut self, block: &mut Block) {
        self.scoped_block(block);
    }

    fn mac(&mut self, mac: &mut Macro) {
        let is_read = |name: &Ident| may_read(mac.tokens.clone(), &name.to_string());
        self.found |= self.bindings.iter().any(is_read);
    }
}

/// Whether a macro's tokens hold `name` other than after a `.`, or name it in a format string.
fn may_read(tokens: TokenStream, name: &str) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let follows_dot = |at: usize| match &tokens[..at] {
        [.., TokenTree::Punct(first), _]
            if first.as_char() == '.' && first.spacing() == Spacing::Joint =>
        {
            false
        }
        [.., last] => is_punct(last, '.'),
        [] => false,
    };
    let bare = name.trim_start_matches("r#");
    let placeholders = [format!("{{{bare}}}"), format!("{{{bare}:"), format!("{bare}$")];
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Ident(word) => word == name && !follows_dot(at),
        TokenTree::Literal(text) => {
            let text = text.to_string().replace("{{", "").replace(' ', "");
            placeholders.iter().any(|placeholder| text.contains(placeholder))
        }
        TokenTree::Group(group) => may_read(group.stream(), name),
        TokenTree::Punct(_) => false,
    })
}
