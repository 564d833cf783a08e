using Microsoft.AspNetCore.Http.HttpResults;

namespace MediumTypes.AspNetCore.Tests;

public class FilterTests
{
    private int _calls;

    [Theory]
    [InlineData("/plain")]
    [InlineData("/task")]
    [InlineData("/ok")]
    [InlineData("/union/true")]
    [InlineData("/negotiated")]
    public async Task A_known_return_type_is_refused_before_the_handler_runs(string path)
    {
        await using var server = await StartAsync();
        await server.RefusedAsync(path, "image/png", "POST");
        Assert.Equal(0, _calls);
        Assert.Equal((200, "text/csv", "7,Zoë"), await server.SeenAsync(path, "text/csv", "POST"));
        Assert.Equal(1, _calls);
    }

    [Theory]
    [InlineData("/object")]
    [InlineData("/result")]
    [InlineData("/union/true")]
    public async Task Any_other_is_negotiated_after_it(string path)
    {
        await using var server = await StartAsync();
        await server.RefusedAsync(path, "image/png");
        Assert.Equal((200, "application/xml", Checks.ZoeXml), await server.SeenAsync(path, "application/xml"));
    }

    [Theory]
    [InlineData("/file", 200, "image/gif")]
    [InlineData("/void", 200, null)]
    [InlineData("/union/false", 404, null)]
    [InlineData("/bound/x", 400, null)]
    public async Task Other_results_and_errors_pass(string path, int status, string type)
    {
        await using var server = await StartAsync();
        var seen = await server.SeenAsync(path, "image/png");
        Assert.Equal((status, type), (seen.Status, seen.Type));
    }

    [Fact]
    public async Task Null_and_a_handlers_own_status_are_kept()
    {
        await using var server = await StartAsync();
        Assert.Equal((200, "application/json", "null"), await server.SeenAsync("/null", null));
        Assert.Equal((200, null, ""), await server.SeenAsync("/null", "text/csv"));
        Assert.Equal((409, "text/csv", "7,Zoë"), await server.SeenAsync("/bound/409", "text/csv"));
    }

    private Pet Handle()
    {
        _calls++;
        return Pet.Zoe;
    }

    private Task<Server> StartAsync() => Server.StartAsync(
        app =>
        {
            var group = app.MapGroup("").WithContentNegotiation();
            group.Map("/plain", Handle).WithContentNegotiation();
            group.Map("/task", () => Task.FromResult(Handle()));
            group.Map("/ok", () => TypedResults.Ok(Handle()));
            group.Map("/negotiated", () => Negotiated.Ok(Handle()));
            group.Map(
                "/union/{found}",
                Results<Ok<Pet>, NotFound> (bool found) => found ? TypedResults.Ok(Handle()) : TypedResults.NotFound());
            group.Map("/object", object () => Handle());
            group.Map("/result", () => Results.Ok(Handle()));
            group.Map("/file", () => TypedResults.Bytes(new byte[1], "image/gif"));
            group.Map("/void", () => { });
            group.Map("/null", Pet () => null);
            group.Map("/bound/{status}", (int status, HttpResponse response) =>
            {
                response.StatusCode = status;
                return Handle();
            });
        },
        Checks.AllFormats);
}
