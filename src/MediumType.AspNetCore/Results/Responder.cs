using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text.Json;
using MediumTypes.AspNetCore.Internal.Writers;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>The formats that can write one type.</summary>
internal sealed class Menu(Format[] formats)
{
    public Format[] Formats { get; } = formats;

    /// <summary>Null if there is no format.</summary>
    public Negotiator? Negotiator { get; } = formats.Length == 0 ? null : new([.. formats.Select(format => format.Offer)]);
}

/// <summary>Writes a value in the format that its request prefers.</summary>
internal sealed class Responder(IOptions<ContentNegotiationOptions> options, IOptions<JsonOptions> json, Chooser chooser)
{
    private static readonly ConditionalWeakTable<object, Responder> Unregistered = [];
    private static readonly IOptions<JsonOptions> DefaultJson = Options.Create(new JsonOptions());

    private readonly Format[] _formats = options.Value.Formats is [] ? [new Format("application/json", JsonWriter.Instance)] : [.. options.Value.Formats];
    private readonly JsonSerializerOptions _json = json.Value.SerializerOptions;
    private readonly ConcurrentDictionary<Type, Menu> _menus = new();
    private readonly ConcurrentDictionary<(Type, string), Format?> _routedFormats = new();

    /// <summary>The app's responder, or one that offers JSON alone where AddContentNegotiation was not called.</summary>
    public static Responder Of(IServiceProvider services) => services.GetService<Responder>() ?? ForUnregistered(services);

    /// <summary>The formats that may write a value of a declared type, whose run-time type is not known yet.</summary>
    public Menu MenuForDeclared(Type type) => new([.. _formats.Where(format => format.Writer.MayWrite(type))]);

    public Verdict Precheck(HttpContext context, Negotiator offers) =>
        chooser.Choose(context, offers, log: false) is { IsRefusal: true } ? chooser.Choose(context, offers) : default;

    /// <param name="context">A response whose status is set.</param>
    /// <param name="value">The value; null writes no body.</param>
    /// <param name="declared">The value's static type.</param>
    /// <param name="writeNull">Whether null is written where the format has a way to.</param>
    public Task WriteAsync(HttpContext context, object? value, Type declared, bool writeNull = false)
    {
        HttpResponse response = context.Response;
        if ((value is null && !writeNull) || response.StatusCode is 204 or 205 or 304)
        {
            VaryHeader.AddVary(response);
            return Task.CompletedTask;
        }

        Type type = value?.GetType() ?? declared;
        Menu menu = _menus.TryGetValue(type, out Menu? known) ? known : AddMenu(type);
        return WriteAsync(context, value, declared, menu, RoutedFormat(context, type, menu));
    }

    private static Responder ForUnregistered(IServiceProvider services)
    {
        IOptions<JsonOptions> json = services.GetService<IOptions<JsonOptions>>() ?? DefaultJson;
        return Unregistered.GetValue(json, _ =>
        {
            IOptions<ContentNegotiationOptions> none = Options.Create(new ContentNegotiationOptions());
            return new Responder(none, json, new Chooser(none, services.GetService<ILoggerFactory>() ?? NullLoggerFactory.Instance));
        });
    }

    private Menu AddMenu(Type type) => _menus[type] = new Menu([.. _formats.Where(format => format.Writer.CanWrite(type))]);

    private Task WriteAsync(HttpContext context, object? value, Type declared, Menu menu, Format? format)
    {
        HttpResponse response = context.Response;
        if (format is null)
        {
            Negotiator offers = menu.Negotiator ?? throw new InvalidOperationException(
                $"None of the formats given to AddContentNegotiation can write a {value?.GetType() ?? declared}. Add one that can, such as AddJson().");
            Verdict verdict = chooser.Choose(context, offers);

            // An error stays an error, and a request that was let in has had its side effects.
            if (verdict.IsRefusal && response.StatusCode < 400 && context.Features.Get<Admission>() is null)
            {
                return new Refusal(verdict, offers.Offers).ExecuteAsync(context);
            }

            format = menu.Formats[Math.Max(verdict.Index, 0)];
        }

        if (value is null && format.Writer is not JsonWriter)
        {
            return Task.CompletedTask;
        }

        response.ContentType = format.ContentType;
        Task writing = format.Writer.WriteAsync(response, value!, new WriteContext(declared, _json));
        return writing.IsCompletedSuccessfully ? writing : FinishAsync(writing, context, value, declared, menu, format);
    }

    private async Task FinishAsync(Task writing, HttpContext context, object? value, Type declared, Menu menu, Format format)
    {
        try
        {
            await writing;
        }
        catch (OperationCanceledException) when (context.RequestAborted.IsCancellationRequested)
        {
            // The client left; nobody is there to be told.
        }
        catch (UnwritableValueException exception) when (Array.FindAll(menu.Formats, other => other.Writer.GetType() != format.Writer.GetType()) is [_, ..] others)
        {
            chooser.LogWithdrawn(format.Offer, exception);
            await WriteAsync(context, value, declared, new Menu(others), format: null);
        }
    }

    /// <summary>The format for the type by which WhenAccepts routed the request, if it did.</summary>
    private Format? RoutedFormat(HttpContext context, Type type, Menu menu)
    {
        if (chooser.RoutedType(context) is not { } routed)
        {
            return null;
        }

        VaryHeader.AddVary(context.Response);
        return _routedFormats.GetOrAdd((type, routed), static (key, menu) => FormatFor(key.Item1, MediumType.Parse(key.Item2), menu), menu);
    }

    // A format of that very type; else a string as it is; else a format of the syntax that its suffix names.
    private static Format? FormatFor(Type type, MediumType routed, Menu menu) =>
        (menu.Formats.FirstOrDefault(format => format.Type == routed)?.Writer
            ?? (routed.Matches("json") ? JsonWriter.Instance
                : type == typeof(string) ? PlainTextWriter.Instance
                : menu.Formats.FirstOrDefault(format => format.Type.Name == routed.Name || (routed.Suffix != "" && format.Type.Subtype == routed.Suffix))?.Writer))
        is { } writer ? new Format(routed.ToString(), writer) : null;
}
