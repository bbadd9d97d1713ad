pub fn run(_: &[String]) -> Result<(), String> { Err("not written yet".into()) }
