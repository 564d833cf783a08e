using BenchmarkDotNet.Attributes;
using Benchmarks.Core;
using MediumTypes.AspNetCore;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Formatters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Benchmarks.Servers;

/// <summary>Selects among MVC's default formatters and its XML one, for Chrome's header.</summary>
public class SelectingFormatters
{
    private readonly OutputFormatterSelector _ours = Selector(mvc => mvc.UseMediumTypeNegotiation());
    private readonly OutputFormatterSelector _default =
        Selector(mvc => mvc.AddMvcOptions(options => options.RespectBrowserAcceptHeader = true));
    private readonly DefaultHttpContext _http =
        new() { Request = { Headers = { Accept = Inputs.Fresh(Inputs.Chrome)[0] } } };
    private readonly MediaTypeCollection _produces = [];
    private readonly Note _note = new();

    [GlobalSetup]
    public void Check() => Runner.MustAgree(Ours(), DefaultSelector());

    [Benchmark(Baseline = true)]
    public int Ours() => Select(_ours);

    [Benchmark]
    public int DefaultSelector() => Select(_default);

    private static OutputFormatterSelector Selector(Action<IMvcBuilder> configure)
    {
        IServiceCollection services = new ServiceCollection().AddLogging();
        configure(services.AddControllers().AddXmlSerializerFormatters());
        return services.BuildServiceProvider().GetRequiredService<OutputFormatterSelector>();
    }

    /// <summary>The length of the media type that was chosen, which tells the formatters apart.</summary>
    private int Select(OutputFormatterSelector selector)
    {
        _http.Response.Headers.Clear();
        var context = new OutputFormatterWriteContext(_http, static (_, _) => TextWriter.Null, typeof(Note), _note);
        selector.SelectFormatter(context, Array.Empty<IOutputFormatter>(), _produces);
        return context.ContentType.Length;
    }

    public sealed class Note
    {
        public string Text { get; set; } = "";
    }
}
