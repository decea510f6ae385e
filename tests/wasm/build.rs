fn main() -> Result<(), express_codegen::Error> {
    express_codegen::Builder::new()
        .source("demanding.exp")
        .compile()
}
