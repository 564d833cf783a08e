using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Formatters;

namespace MediumTypes.AspNetCore.Tests;

public class MvcTests
{
    [Theory]
    [InlineData("pet", Cases.Chrome, 200, "application/xml")]
    [InlineData("pet", "application/json; charset=utf-8", 200, "application/json")]
    [InlineData("pet", "application/json;q=0, application/*", 200, "application/xml")]
    [InlineData("pet", "application/clients-own+json", 406, "application/problem+json")]
    [InlineData("pet", "text/csv, application/json;q=0.1", 200, "application/json")]
    [InlineData("pet?csv", "text/csv, application/json;q=0.1", 200, "text/csv")]
    [InlineData("anonymous", Cases.Chrome, 200, "application/json")]
    [InlineData("vendor", "*/*", 200, "application/vnd.shop+json")]
    [InlineData("vendor", "application/xml", 200, "application/xml")]
    [InlineData("vendor", "application/json", 406, "application/problem+json")]
    [InlineData("null", "image/png", 204, null)]
    [InlineData("text", null, 200, "text/plain")]
    [InlineData("text", "application/json", 200, "application/json")]
    [InlineData("stream", "text/html", 200, "image/gif")]
    [InlineData("missing", "image/png", 404, "application/json")]
    [InlineData("unwritable/404", "image/png", 404, "application/json")]
    [InlineData("unwritable/200", "image/png", 406, "application/problem+json")]
    [InlineData("problem", "image/png", 409, "application/problem+json")]
    [InlineData("problem", "application/json", 409, "application/problem+json")]
    [InlineData("problem", "application/xml", 409, "application/problem+xml")]
    [InlineData("bound/x", "image/png", 400, "application/problem+json")]
    public async Task The_apps_formatters_work_under_the_shared_rules(
        string path, string accept, int status, string type)
    {
        await using var server = await StartAsync();
        var seen = await server.SeenAsync("/mvc/" + path, accept);
        Assert.Equal((status, type), (seen.Status, seen.Type));
    }

    [Fact]
    public async Task A_refusal_lists_what_the_formatters_would_write()
    {
        await using var server = await StartAsync();
        Assert.Equal(
            ["application/json", "text/json", "application/xml", "text/xml"],
            await server.RefusedAsync("/mvc/created", "image/png"));
        await server.RefusedAsync("/mvc/pet", new string('a', 40_000), status: 431);
    }

    private static Task<Server> StartAsync() => Server.StartAsync(
        app => app.MapControllers(),
        services =>
            services.AddTestControllers()
                .AddXmlSerializerFormatters()
                .AddMvcOptions(mvc => mvc.OutputFormatters.Add(new OnRequestFormatter())));

    private sealed class OnRequestFormatter : OutputFormatter
    {
        public OnRequestFormatter() => SupportedMediaTypes.Add("text/csv");

        public override bool CanWriteResult(OutputFormatterCanWriteContext context) =>
            context.HttpContext.Request.Query.ContainsKey("csv") && base.CanWriteResult(context);

        public override Task WriteResponseBodyAsync(OutputFormatterWriteContext context) =>
            context.HttpContext.Response.WriteAsync("csv");
    }
}

[ApiController, Route("mvc")]
public class PetsController : ControllerBase
{
    [HttpGet("pet")]
    public IActionResult Plain() => Ok(Pet.Zoe);

    [HttpGet("typed")]
    public ActionResult<Pet> Typed() => Ok(Pet.Zoe);

    [HttpGet("anonymous")]
    public IActionResult Anonymous() => Ok(new { id = 1 });

    [HttpGet("vendor"), Produces("application/vnd.shop+json", "application/xml")]
    public IActionResult Vendor() => Ok(Pet.Zoe);

    [HttpGet("null")]
    public IActionResult Nothing() => Ok(null);

    [HttpGet("text")]
    public IActionResult Text() => Ok("Zoë");

    [HttpGet("stream"), Produces("image/gif")]
    public IActionResult Bytes() => Ok(new MemoryStream([1]));

    [HttpGet("missing")]
    public IActionResult Missing() => NotFound(Pet.Zoe);

    [HttpGet("unwritable/{status}"), Produces("image/png")]
    public IActionResult Unwritable(int status) => StatusCode(status, Pet.Zoe);

    [HttpGet("problem")]
    public IActionResult Failing() => Problem(statusCode: 409);

    [HttpGet("created")]
    public IActionResult Making() => Created("/mvc/pet", Pet.Zoe);

    [HttpPost("echo")]
    public ActionResult<Pet> Echo(Pet pet) => Ok(pet);

    [HttpGet("bound/{id}")]
    public IActionResult Bound(int id) => Ok(id);
}
