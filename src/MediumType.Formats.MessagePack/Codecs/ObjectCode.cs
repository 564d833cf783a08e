using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Reflection;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Nerdbank.MessagePack;
using static System.Linq.Expressions.Expression;

namespace MediumTypes.Formats;

/// <summary>Builds the code that writes an object as a map, and reads it back, from its JSON contract.</summary>
[RequiresUnreferencedCode(Codecs.NeedsReflection)]
[RequiresDynamicCode(Codecs.NeedsReflection)]
internal sealed class ObjectCode(JsonTypeInfo contract, ParameterExpression room)
{
    // One bit for each member says whether it was read.
    private const int MaxMembers = 64;

    private Expression StepDown => Assign(room, Call(typeof(Codec), nameof(Codec.Deeper), null, room));

    public static bool CanCompile(JsonTypeInfo contract) =>
        contract is { Kind: JsonTypeInfoKind.Object, Properties.Count: <= MaxMembers }
        and { UnmappedMemberHandling: null, PreferredPropertyObjectCreationHandling: null }
        && contract.Properties.All(IsPlain);

    public Expression Write(ParameterExpression writer, ParameterExpression owner)
    {
        JsonPropertyInfo[] members = [.. contract.Properties.Where(member => member.Get is not null)];
        var names = new MemberNames(members);
        List<ParameterExpression> locals = [];
        List<Expression> gets = [StepDown];
        List<Expression> writes = [];
        Expression count = Constant(0);
        foreach ((int index, JsonPropertyInfo member) in members.Index())
        {
            ParameterExpression value = Variable(member.PropertyType);
            ParameterExpression isWritten = Variable(typeof(bool));
            locals.AddRange([value, isWritten]);
            gets.Add(Assign(value, Get(owner, member)));
            gets.Add(Assign(isWritten, ShouldWrite(owner, member, value)));
            count = Add(count, Condition(isWritten, Constant(1), Constant(0)));
            Expression key =
                Call(typeof(MemberNames), nameof(MemberNames.Write), null, writer, Constant(names.Packed[index]));
            writes.Add(IfThen(isWritten, Block(key, Codecs.Write(ContractOf(member), writer, value, room))));
        }

        Expression header = Call(
            writer,
            typeof(MessagePackWriter).GetMethod(nameof(MessagePackWriter.WriteMapHeader), [typeof(int)])!,
            count);
        return Block(locals, [.. gets, header, .. writes]);
    }

    public Expression Read(ParameterExpression reader)
    {
        JsonPropertyInfo[] members =
            [.. contract.Properties.Where(member => member.Set is not null || member.AssociatedParameter is not null)];
        ParameterExpression[] values = [.. members.Select(member => Variable(member.PropertyType))];
        ParameterExpression left = Variable(typeof(int));
        ParameterExpression index = Variable(typeof(int));
        ParameterExpression seen = Variable(typeof(ulong));
        LabelTarget done = Label();
        IEnumerable<SwitchCase> cases = members.Select((member, i) => SwitchCase(
            Block(
                typeof(void),
                Assign(values[i], Codecs.Read(ContractOf(member), reader, room)),
                OrAssign(seen, Constant(1UL << i))),
            Constant(i)));
        Expression readEntry = Block(
            IfThen(LessThan(PreDecrementAssign(left), Constant(0)), Break(done)),
            Assign(index, Call(Constant(new MemberNames(members)), nameof(MemberNames.Read), null, reader, index)),
            Switch(index, Call(typeof(MemberNames), nameof(MemberNames.Skip), null, reader, room), [.. cases]));

        // The way through JSON knows what to say about a missing member, and about data that fills nothing.
        ulong required =
            members.Select((member, i) => member.IsRequired ? 1UL << i : 0).Aggregate(0UL, (all, bit) => all | bit);
        Expression isUnusual =
            OrElse(Equal(seen, Constant(0UL)), NotEqual(And(seen, Constant(required)), Constant(required)));
        return Block(
            [left, index, seen, .. values],
            StepDown,
            Assign(left, Call(reader, nameof(MessagePackReader.ReadMapHeader), null)),
            Assign(index, Constant(-1)),
            Loop(readEntry, done),
            IfThen(isUnusual, Throw(New(typeof(FormatException)))),
            Construct(members, values, i => NotEqual(And(seen, Constant(1UL << i)), Constant(0UL))));
    }

    /// <summary>
    /// A member that no converter, attribute or contract modifier has changed, but for when it is written.
    /// </summary>
    private static bool IsPlain(JsonPropertyInfo member)
    {
        bool isReal = member.AttributeProvider is PropertyInfo or FieldInfo;
        bool hasOwnSetter = member.Set is not null && !Codecs.IsStandard(member.Set.Method.DeclaringType);
        return member is
        {
            CustomConverter: null, IsExtensionData: false, NumberHandling: null, ObjectCreationHandling: null,
        }
            && isReal && !hasOwnSetter;
    }

    private static MemberExpression Access(Expression owner, JsonPropertyInfo member) =>
        MakeMemberAccess(owner, (MemberInfo)member.AttributeProvider!);

    // A modifier may have wrapped the getter, to mask a secret. The serializer's own would only box a value type.
    private static Expression Get(Expression owner, JsonPropertyInfo member) =>
        Codecs.IsStandard(member.Get!.Method.DeclaringType) || member.Get.Method.DeclaringType is null
            ? Access(owner, member)
            : Convert(Invoke(Constant(member.Get), Convert(owner, typeof(object))), member.PropertyType);

    private JsonTypeInfo ContractOf(JsonPropertyInfo member) => contract.Options.GetTypeInfo(member.PropertyType);

    private Expression ShouldWrite(Expression owner, JsonPropertyInfo member, Expression value)
    {
        if (member.ShouldSerialize is { } condition)
        {
            return Invoke(Constant(condition), Convert(owner, typeof(object)), Convert(value, typeof(object)));
        }

        if (contract.Options.DefaultIgnoreCondition != JsonIgnoreCondition.WhenWritingNull)
        {
            return Constant(true);
        }

        if (Nullable.GetUnderlyingType(value.Type) is not null)
        {
            return Property(value, nameof(Nullable<>.HasValue));
        }

        return value.Type.IsValueType ? Constant(true) : ReferenceNotEqual(value, Constant(null));
    }

    private BlockExpression Construct(
        JsonPropertyInfo[] members, ParameterExpression[] values, Func<int, Expression> wasRead)
    {
        bool IsArgument(JsonPropertyInfo member) => member.AssociatedParameter is { IsMemberInitializer: false };

        Expression Argument(ParameterInfo parameter)
        {
            int i = Array.FindIndex(
                members, member => IsArgument(member) && member.AssociatedParameter!.Position == parameter.Position);
            Expression absent = parameter is { HasDefaultValue: true, DefaultValue: { } given }
                ? Convert(Constant(given), parameter.ParameterType)
                : Default(parameter.ParameterType);

            // The value of a member that JSON ignores is never read.
            bool isRead = i >= 0 && (members[i].Get is not null || members[i].Set is not null)
                && !IsIgnoredWhenReading(members[i]);
            return isRead ? Condition(wasRead(i), Convert(values[i], parameter.ParameterType), absent) : absent;
        }

        Expression created = (contract.CreateObject, contract.ConstructorAttributeProvider) switch
        {
            ({ } create, _) => Convert(Invoke(Constant(create)), contract.Type),
            (_, ConstructorInfo constructor) => New(constructor, constructor.GetParameters().Select(Argument)),
            _ => Throw(New(typeof(NotSupportedException)), contract.Type),
        };
        ParameterExpression owner = Variable(contract.Type);
        IEnumerable<Expression> sets = members.Index()
            .Where(member => !IsArgument(member.Item))
            .Select(member => IfThen(wasRead(member.Index), Assign(Access(owner, member.Item), values[member.Index])));
        return Block([owner], [Assign(owner, created), .. sets, owner]);
    }

    private static bool IsIgnoredWhenReading(JsonPropertyInfo member) =>
        ((MemberInfo)member.AttributeProvider!)
            .GetCustomAttribute<JsonIgnoreAttribute>()?.Condition == JsonIgnoreCondition.WhenReading;
}
