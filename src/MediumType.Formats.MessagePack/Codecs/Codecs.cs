using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;

namespace MediumTypes.Formats;

/// <summary>
/// Chooses and keeps the codec for each contract. A contract with anything unusual in it goes by way of JSON.
/// </summary>
internal static class Codecs
{
    public const string NeedsReflection = "This compiles code for the types that it reads and writes.";

    private static readonly ConditionalWeakTable<JsonTypeInfo, Codec> Known = [];

    [FeatureGuard(typeof(RequiresUnreferencedCodeAttribute))]
    [FeatureGuard(typeof(RequiresDynamicCodeAttribute))]
#pragma warning disable IL4000 // The analyzer does not know that trimming turns the JSON switch off.
    private static bool CanCompile =>
        JsonSerializer.IsReflectionEnabledByDefault && RuntimeFeature.IsDynamicCodeSupported;
#pragma warning restore IL4000

    /// <summary>Null in a trimmed or Native AOT app, and for options that span a whole document.</summary>
    public static Codec? For(JsonTypeInfo contract) =>
        CanCompile && HasPlainOptions(contract.Options) ? Known.GetValue(contract, Create) : null;

    /// <summary>Whether code is the serializer's own or this library's, and so does what is expected of it.</summary>
    public static bool IsStandard(Type? code) =>
        code?.Assembly == typeof(JsonSerializer).Assembly || code?.Assembly == typeof(MemberMap).Assembly
        || code?.Assembly == typeof(Codecs).Assembly;

    /// <summary>The call that writes a value.</summary>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static Expression Write(JsonTypeInfo contract, Expression writer, Expression value, Expression room) =>
        FindReader(contract) is null
            ? Expression.Call(Typed(contract), nameof(Codec<>.Write), null, writer, value, room)
            : Expression.Call(
                typeof(Scalars).GetMethod(
                    nameof(Scalars.Write), [typeof(MessagePackWriter).MakeByRefType(), contract.Type])!,
                writer,
                value);

    /// <summary>The call that reads a value.</summary>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    public static Expression Read(JsonTypeInfo contract, Expression reader, Expression room) =>
        FindReader(contract) is { } read
        ? Expression.Call(read, reader)
        : Expression.Call(Typed(contract), nameof(Codec<>.Read), null, reader, room);

    private static bool HasPlainOptions(JsonSerializerOptions options) =>
        options is { ReferenceHandler: null, RespectNullableAnnotations: false, AllowDuplicateProperties: true }
        and { IgnoreReadOnlyProperties: false, IgnoreReadOnlyFields: false }
        and { DefaultIgnoreCondition: JsonIgnoreCondition.Never or JsonIgnoreCondition.WhenWritingNull }
        and
        {
            UnmappedMemberHandling: JsonUnmappedMemberHandling.Skip,
            PreferredObjectCreationHandling: JsonObjectCreationHandling.Replace,
        };

    private static MethodInfo? FindReader(JsonTypeInfo contract)
    {
        if (!IsStandard(contract.Converter.GetType()) || IsLibrarys(contract))
        {
            return null;
        }

        return typeof(Scalars).GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method => method.Name.StartsWith("Read", StringComparison.Ordinal))
            .FirstOrDefault(method => method.ReturnType == contract.Type && method.Name != nameof(Scalars.ReadText));
    }

    private static bool IsLibrarys(JsonTypeInfo contract) =>
        contract.Converter.GetType().DeclaringType == typeof(LibraryConverter);

    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    private static ConstantExpression Typed(JsonTypeInfo contract) =>
        Expression.Constant(Known.GetValue(contract, Create), typeof(Codec<>).MakeGenericType(contract.Type));

    /// <summary>Makes a codec without looking inside its type, which may hold itself.</summary>
    [RequiresUnreferencedCode(NeedsReflection)]
    [RequiresDynamicCode(NeedsReflection)]
    private static Codec Create(JsonTypeInfo contract)
    {
        Type type = contract.Type;
        bool isPlain = IsStandard(contract.Converter.GetType()) && !IsLibrarys(contract) && contract is
        { PolymorphismOptions: null, NumberHandling: null }
            and { OnSerializing: null, OnSerialized: null, OnDeserializing: null, OnDeserialized: null };
        if (isPlain && Nullable.GetUnderlyingType(type) is { } inner)
        {
            return Make(typeof(NullableCodec<>), [inner], Known.GetValue(contract.Options.GetTypeInfo(inner), Create));
        }

        if (isPlain && type.IsEnum)
        {
            return Make(typeof(EnumCodec<>), [type], contract);
        }

        if (isPlain && contract is { Kind: JsonTypeInfoKind.Enumerable, ElementType: { } item } && !type.IsValueType
            && type.IsAssignableTo(typeof(IEnumerable<>).MakeGenericType(item)))
        {
            var itemCodec = new Lazy<Codec>(() => Known.GetValue(contract.Options.GetTypeInfo(item), Create));
            return Make(typeof(ListCodec<,>), [type, item], contract, itemCodec);
        }

        bool isCompiled = isPlain && (FindReader(contract) is not null || ObjectCode.CanCompile(contract));
        return Make(isCompiled ? typeof(CompiledCodec<>) : typeof(JsonCodec<>), [type], contract);

        static Codec Make(Type codec, Type[] types, params object[] arguments) =>
            (Codec)Activator.CreateInstance(codec.MakeGenericType(types), arguments)!;
    }
}
