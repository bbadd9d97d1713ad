//! Macros, conditionals and environments.

use super::{Part, Printed, tex};
use crate::layout::Form;

/// Each source must give these formulas, with a space between two.
fn assert_formulas(cases: &[(&str, &str)]) {
    let faults = cases.iter().filter_map(|(source, wanted)| {
        let read = tex(source);
        let (found, complaints) = (read.formulas().join(" "), [read.errors(), read.warnings()].concat());
        (found != *wanted || !complaints.is_empty()).then(|| format!("{source}\n  gives {found} {complaints:?}"))
    });
    let faults: Vec<String> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn macros_expand_as_in_tex() {
    assert_formulas(&[
        (r"\def\a{1} {\def\a{2}\[\a\]} \[\a\] {\gdef\a{3}} \[\a\]", "2 1 3"),
        (r"\def\a{1}\edef\b{\a\noexpand\a}\def\a{2} \[\b\]", "12"),
        (r"\def\pair(#1,#2){#2-#1} \[\pair(a,{b,c})\]", "b,c-a"),
        (r"\newcommand\p[2][n]{#2_#1} \[\p x+\p[k]y\]", "x_n+y_k"),
        (r"\providecommand\R{r}\providecommand\R{s}\providecommand\sin{t} \[\R\sin\N\]", r"r\sin\mathbb{N}"),
        (r"\let\old\phi \def\phi{\old'} \[\phi\]", r"\phi'"),
        (r"\def\m{n+1} \[\frac\m2 + \binom{a}\m\]", r"\frac{n+1}2+\binom{a}{n+1}"),
        (r"\def\make#1{\expandafter\def\csname v#1\endcsname##1{#1_##1}}\make a \[\va 2\]", "a_2"),
        (r"\makeatletter\def\s{\@ifstar{a}{b}}\makeatother \[\s*\s\]", "ab"),
        (
            r"\NewDocumentCommand\f{s D<>{0} e{_} m}{\IfBooleanT{#1}{-}#2\IfValueT{#3}{#3}#4} \[\f*<1>_2 3,\f 4\]",
            "-123,04",
        ),
        (r"\DeclarePairedDelimiterX\ip[2]{(}{)}{#1,#2} \[\ip*{a}{b}\]", r"\left(a,b\right)"),
        (r"\def\x{\ensuremath{y}} \x \[\x\text{\x}\]", "$y$ yy"),
        (
            r"\newcount\n \loop\advance\n by 2 \[\the\n\] \ifnum\n<5 \repeat \[\number\numexpr(\n+1)*2\relax\]",
            "2 4 6 14",
        ),
        (r"\[a\kern1pt b\hskip 2em plus 1fil c\]", r"ab\quadc"),
    ]);
}

#[test]
fn the_macros_of_common_packages_are_known() {
    assert_formulas(&[
        (
            r"\usepackage{physics} \[\pdv[2]{u}{x}=\qty(\cos[2](x))\]",
            r"\frac{\partial^{2}u}{\partialx^{2}}=(\cos^{2}(x))",
        ),
        (r"\usepackage{siunitx} \[\qty{2.5e3}{m}\]", r"2.5\times10^{3}\,\unit{m}"),
        (r"\[\textcolor{red}{a}\cancelto{0}{b}\]", "{a}{b}"),
        (r"\documentclass{beamer}\begin{document}\begin{frame}[t]{A}\[a\pause=\alert<2>{b}\]\end{frame}", "a={b}"),
    ]);
}

#[test]
fn only_the_branch_that_tex_takes_is_read() {
    assert_formulas(&[
        (r"\if0 \[a\] \else \[b\] \fi", "b"),
        (r"\iffalse \ifforeign x\fi \newif\ifnew \iff \[a\] \fi \[b\]", "b"),
        (r"\ifdefined\nowhere \[a\] \else \[b\] \fi", "b"),
        (r"\expandafter\ifx\csname nowhere\endcsname\relax \[a\] \fi", "a"),
        (r"\ifcase2 \[a\]\or\[b\]\or\[c\]\else\[d\]\fi \ifcase 7\or\else\[e\]\fi", "c e"),
        (
            r"\newboolean{b}\setboolean{b}{true} \ifthenelse{\boolean{b}\and\not\(1>2\or\equal{a}{b}\)}{\[a\]}{\[b\]}",
            "a",
        ),
        (r"\newtoggle{t} \iftoggle{t}{\[a\]}{\[b\]} \ifboolexpr{not togl{t}}{\[c\]}{} \ifstrempty{}{\[d\]}{}", "b c d"),
        (r"\def\e#1{\ifthenelse{\isodd{\thepage}}{#1}{\hfill#1}} \e{$a$}", "$a$"),
        (r"\ifdim1cm>20pt \[a\]\fi", "a"),
    ]);
}

#[test]
fn what_an_undecided_conditional_touches_is_marked() {
    let read = tex(r"\def\a{1}\newif\ifs \[0\] \ifdim\textwidth>9cm \[1\]\def\a{2}\def\b{2}\strue \else \[2\] \fi
        \[\a\] \[\b\] \ifs\[5\]\fi \ifforeign\[6\]\fi \ifthenelse{\boolean{other}}{\[7\]}{\[8\]} \[9\]");
    let marks: String = read.displays().map(|it| if it.in_undecided_branch { '?' } else { '.' }).collect();
    assert_eq!(marks, ".???.????.");
    assert_eq!(tex(r"\ifforeign\begin{equation}a\end{equation}\fi\begin{equation}b\end{equation}").numbers(), "- -");
}

#[test]
fn every_way_to_open_a_display_is_followed() {
    assert_formulas(&[
        (r"\newenvironment{e}[1]{\begin{equation}#1}{\end{equation}} \begin{e}{a}b\end{e}", "ab"),
        (r"\newenvironment{e}{\csname align*\endcsname}{\csname endalign*\endcsname} \begin{e}a\\b\end{e}", r"a\\b"),
        (r"\NewDocumentEnvironment{e}{m +b}{\[#2}{#1\]} \begin{e}{a}b\end{e}", "ba"),
        (
            r"\newenvironment{m}{\left(\smallmatrix}{\endsmallmatrix\right)} $\begin{m}a\end{m}$",
            r"$\left(\begin{smallmatrix}a\end{smallmatrix}\right)$",
        ),
        (r"\begin{align}a&=b\\ \intertext{so $c$} &=d\end{align}", "a&=b $c$ &=d"),
        (r"$a$$b$ $$c\hbox{$d$}\eqno(7)$$ \bye $$e$$", "$a$ $b$ cd"),
        (r"\begin{tikzpicture}\node{$a=1$ \parbox{1cm}{\[b\]}};\end{tikzpicture}", "b"),
        (r"\def\twice#1{\sbox0{#1}#1}\twice{\[a\]}", "a"),
    ]);
}

#[test]
fn verbatim_text_is_not_read() {
    assert_formulas(&[
        (r"\verb|$| \url{a%b$} \[a\] \begin{verbatim} \[b\] % \end{verbatim} \[c\]", "a c"),
        (r"\newenvironment{off}{\comment}{\endcomment} \begin{off}\[a\] { \end{off} \[b\]", "b"),
        (r"\excludecomment{off}\lstnewenvironment{c}{}{} \begin{off}\[a\]\end{off}\begin{c}$\end{c} \[b\]", "b"),
    ]);
}

#[test]
fn sentences_keep_their_references_and_environments() {
    let read = tex(r"\documentclass{article}\newtheorem{theorem}{Theorem}
        \newenvironment{thm}{\vskip 3pt\begin{theorem}}{\end{theorem}}
        \newcounter{ex}\newenvironment{example}{\refstepcounter{ex}\textbf{Example \theex.}}{}
        \begin{document}\section{One}\begin{thm}[Abel]\label{t} By \eqref{e} and \cref{a,b}, M\'{o}ri has 2.5.\end{thm}
        \begin{example}So

        \begin{equation}a\label{e}\end{equation}

        for $n$.\end{example}\end{document}");
    let wanted = "#Section 1 | <Statement Theorem 1 @t> | by @e and @a @b , móri has 2.5 . | </> | \
        <Aside Example 1> | so $$ for $ . | </>";
    assert_eq!(read.outline(), wanted);
    assert_eq!(read.document.printed[1], Printed::Begin("Theorem 1 (Abel)".into()));
    assert!(matches!(&read.document.printed[2], Printed::Text(text) if text.starts_with("By (1) and")));
}

#[test]
fn a_number_that_may_be_wrong_is_left_out() {
    let body = r"\begin{document}\section{A}\begin{equation}a\end{equation}\begin{equation}b\tag{T}\end{equation}";
    for preamble in [r"\documentclass{foreign}", r"\documentclass{article}\usepackage[showonlyrefs]{mathtools}"] {
        assert_eq!(tex(&format!("{preamble}{body}")).numbers(), "- T");
    }
    assert_eq!(tex(r"\begin{equation}a\end{equation}\input{lost}\begin{equation}b\end{equation}").numbers(), "1 -");
}

#[test]
fn a_bad_byte_harms_only_its_formula() {
    let read = tex("Caf\u{fffd} \\[a\\] \\[b\u{fffd}\\]");
    let causes = read.displays().map(|it| matches!(&it.nodes[0].form, Form::Unread(why) if why.contains("UTF-8")));
    assert_eq!(causes.collect::<Vec<_>>(), [false, true]);
}

#[test]
fn an_unclosed_formula_hides_no_display() {
    for fault in ["$a", r"$\frac{a$", r"\[a", r"\begin{align}a", "$$a\n\nb", r"\def\a#1;{}\a{", r"\textcolor{a"] {
        let read = tex(&format!(r"{fault} \[z\]"));
        assert_eq!(read.formulas().last().unwrap(), "z", "{fault}");
        assert!(read.parts().any(|part| matches!(part, Part::Display(it) if it.nodes[0].letter() == Some("z"))));
    }
    assert_eq!(tex(r"\iffalse \[a\]").errors(), [r"no `\fi` closes this, so the rest of this file is not read"]);
}

#[test]
fn the_tests_and_lists_of_packages_are_followed() {
    assert_formulas(&[
        (r"\usepackage{a}\makeatletter\@ifpackagelater{a}{2019/09/27}{\[a\]}{\[b\]}", "a"),
        (r"\makeatletter\@ifundefined{r@later}{\[a\]}{\[b\]}", "b a"),
        (r"\def\do#1{\[#1\]}\docsvlist{a, b}", "a b"),
        (r"\makeatletter\def\LARGE{\@setfontsize\LARGE{17}{19}}\[\LARGE a\]", "a"),
    ]);
}

#[test]
fn an_environment_that_begins_with_an_equals_sign_only_wraps() {
    assert_formulas(&[
        (r"\[a \begin{answer} =b\end{answer}\]", "a=b"),
        (r"\[\begin{norm}b\end{norm}\]", r"\begin{norm}b\end{norm}"),
    ]);
}
