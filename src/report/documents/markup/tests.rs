use super::mathml::{Converter, is_allowed};
use super::tex::normalised;
use super::tex_commands::{COMMANDS, ENVIRONMENTS, Role};
use super::*;
use math_core::MathDisplay;
use pulldown_cmark::{Event, Options, Parser};

#[test]
fn markup_that_the_converter_lets_through_is_refused() {
    let converter = Converter::new().unwrap();
    assert!(converter.convert(r"\frac{a}{b} < \sqrt{x}", MathDisplay::Inline).is_some());
    for latex in [r"\operatorname{<b>}", r"\operatorname{\lt b\gt}", r"\operatorname{<script>}", &"{".repeat(5000)] {
        assert_eq!(converter.convert(latex, MathDisplay::Inline), None, "{latex}");
    }
}

#[test]
fn only_listed_elements_and_attributes_are_allowed() {
    assert!(is_allowed(r#"<math><mspace width="1em"/><mi mathvariant="normal">d</mi></math>"#));
    let refused = [
        r#"<math><mi onclick="x">d</mi></math>"#,
        r#"<math><mi style="background:url(x)">d</mi></math>"#,
        "<math><mi width=1 onclick=x>d</mi></math>",
        "<math><mi><img></img></mi></math>",
        "<math></math><mi></mi>",
        "<math><mi></math>",
        "<math><!-- </math>",
    ];
    refused.iter().for_each(|mathml| assert!(!is_allowed(mathml), "{mathml}"));
}

#[test]
fn an_authors_latex_may_only_set_mathematics() {
    for latex in [r"\sqrt{x} \ne \alpha_1", r"\begin{cases} 1 & x \\ 0 \end{cases}", r"\{ 5\% \}"] {
        assert!(normalised(latex).is_some(), "{latex}");
    }
    let refused = [
        r"\input{a}",
        r"\write18{a}",
        "^^5cinput",
        r"\csname input\endcsname",
        r"\begin{filecontents}",
        r"\href{a}{b}",
        r"\def\a{}",
        "a}{",
        "a % b",
        r"a\)",
        "a\\",
        r"\é",
    ];
    refused.iter().for_each(|latex| assert_eq!(normalised(latex), None, "{latex}"));
}

#[test]
fn what_only_a_lenient_reader_takes_is_written_as_tex_needs_it() {
    for (loose, strict) in [
        (r"x_\max", r"x_{\max}"),
        (r"\bar\mathbb Q", r"\bar{\mathbb{Q}}"),
        (r"\mod{a^2}^3", r"\mod{{a^{2}}}^{3}"),
        (r"x^\sqrt2", r"x^{\sqrt{2}}"),
        (r"\sum_\substack{a\\b}", r"\sum_{\substack{a \\ b}}"),
        (r"\begin{cases}a&b&c\end{cases}", r"\left\{\begin{array}{lll}a & b & c\end{array}\right."),
        (r"\begin{matrix}a\\[0,1]\end{matrix}", r"\begin{matrix}a \\ {}[0,1]\end{matrix}"),
        (r"{\hat a^2}^3", r"{\hat{a}^{2}{}}^{3}"),
    ] {
        assert_eq!(normalised(loose).as_deref(), Some(strict));
    }
}

#[test]
fn every_allowed_command_is_set_in_the_page() {
    let html = Html::new().unwrap();
    let uses = COMMANDS.iter().flat_map(|(role, names)| {
        let operands = if *role == Role::Size { "(" } else { "{a}{b}" };
        names.split(' ').map(move |name| format!("x \\{name}{operands}"))
    });
    let tables = ENVIRONMENTS.map(|(name, _)| format!(r"\begin{{{name}}} a \\ b \end{{{name}}}"));
    let others = [
        r"\operatorname*{arg\,max}_x",
        r"a \not\equiv b",
        r"\begin{cases} \displaystyle a & b \end{cases}",
        r"\left< a \middle| b \right.",
        r"\sqrt[3]{x}",
    ];
    let all = uses.chain(tables).chain(others.map(String::from));
    let as_code: Vec<String> = all.filter(|latex| !html.authors_math(latex).0.starts_with("<math")).collect();
    assert!(as_code.is_empty(), "{as_code:?}");
}

#[test]
fn github_gets_formulas_that_mean_the_same() {
    for (latex, sent) in [
        (r"\operatorname*{arg\,max}_x", r"\mathop{\mathrm{arg\,max}}_{x}"),
        (r"\operatorname{sgn} x", r"\mathop{\mathrm{sgn}}\nolimits x"),
        (r"\text{if a<b}", r"\text{if a}{\lt }\text{b}"),
    ] {
        assert_eq!(Markdown.authors_math(latex).0, format!("$`{sent}`$"));
    }
    let prose = Markdown.prose("*for $x$ only*, **[$y$](https://example.org)**", 1).0;
    assert_eq!(prose, "*for* $`x`$ *only*, $`y`$ **[→](https://example.org)**");
}

#[test]
fn a_line_has_maths_and_code_but_prices_are_text() {
    let line = |text| (&Markdown as &dyn Markup).line(text).0;
    assert_eq!(line("Let $x^2$ be `a*b`"), "Let $`x^{2}`$ be `a*b`");
    assert_eq!(line("$5 or $6"), "<span>$</span>5 or <span>$</span>6");
}

/// Whatever the text, a Markdown reader finds that text in it and nothing else.
#[test]
fn markdown_text_reads_back_as_itself() {
    const PIECES: [&str; 24] = [
        "a", " ", "1", ".", ")", "-", "+", "=", "#", "*", "_", "`", "[", "](b)", "!", "<b>", "&amp;", "|", "\\", "~~",
        ">", "$", "---", ":",
    ];
    fn reads_back(choices: Vec<u8>) -> bool {
        let text: String = choices.iter().take(6).map(|choice| PIECES[usize::from(*choice) % PIECES.len()]).collect();
        let escaped = Markdown.text(&text).0;
        let read =
            Parser::new_ext(&escaped, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH).map(
                |event| match event {
                    Event::Text(text) => text.into_string(),
                    Event::InlineHtml(tag) if tag.ends_with("span>") => String::new(),
                    Event::Start(pulldown_cmark::Tag::Paragraph) | Event::End(_) => String::new(),
                    other => format!("{other:?}"),
                },
            );
        read.collect::<String>().split_whitespace().eq(text.split_whitespace())
    }
    quickcheck::QuickCheck::new().tests(5000).quickcheck(reads_back as fn(Vec<u8>) -> bool);
}

#[test]
fn prose_keeps_its_structure_in_markdown() {
    let prose = "## Title\n\nSome *stress*, $x$ and [a link](https://example.org/a_b).\n\n- one\n- two\n\n\
        | a | b |\n| --- | ---: |\n| 1 | 2 |";
    assert_eq!(
        Markdown.prose(prose, 3).0.replace("\n\n\n\n", "\n\n"),
        prose.replace("## ", "#### ").replace("$x$", "$`x`$")
    );
}

#[test]
fn prose_can_run_and_load_nothing() {
    let prose = "<script>a</script>\n\n<b onclick=a>b</b> [c](javascript:a) [d](JAVASCRIPT:a) \
        ![e](https://example.org/e.png) <data:a>";
    let html = Html::new().unwrap().prose(prose, 1).0;
    assert_eq!(html, "<p>&lt;script&gt;a&lt;/script&gt;\n</p>\n<p>&lt;b onclick=a&gt;b&lt;/b&gt; c d e data:a</p>\n");
    let markdown = Markdown.prose(prose, 1).0;
    assert!(!markdown.contains('<') && !markdown.contains("]("), "{markdown}");
}

#[test]
fn latex_text_has_no_live_command() {
    let latex = Latex;
    assert_eq!(latex.text(r"\input x_1 & 5% é 中").0, r"\ensuremath{\backslash}input x\_1 \& 5\% é {[}U+4E2D{]}");
    assert_eq!(latex.authors_math("x^2").0, "\\(x^{2}%\n\\)");
    for unsound in ["x^2^3", r"\text{a_1}", r"\frac{a \\ b}{c}"] {
        assert!(latex.authors_math(unsound).0.starts_with(r"\texttt"), "{unsound}");
    }
}

#[test]
fn a_listing_cannot_end_its_own_fence() {
    assert_eq!(Markdown.listing("a\n```\n<b>").0, "````\na\n```\n<b>\n````");
}
