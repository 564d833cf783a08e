using Microsoft.AspNetCore.Http.HttpResults;

namespace MediumTypes.AspNetCore.Internal;

/// <summary>What a handler's return type says about its responses.</summary>
/// <param name="Values">The types of the values that will be negotiated.</param>
/// <param name="MayFail">Whether it can also return an error result.</param>
/// <param name="MayPass">Whether it can return a success that is not negotiated, or anything at all.</param>
internal sealed record ReturnShape(Type[] Values, bool MayFail, bool MayPass)
{
    private static readonly Type[] Errors =
    [
        typeof(BadRequest), typeof(BadRequest<>), typeof(NotFound), typeof(NotFound<>), typeof(Conflict), typeof(Conflict<>), typeof(UnprocessableEntity),
        typeof(UnprocessableEntity<>), typeof(InternalServerError), typeof(InternalServerError<>), typeof(ProblemHttpResult), typeof(ValidationProblem),
        typeof(UnauthorizedHttpResult), typeof(ForbidHttpResult), typeof(ChallengeHttpResult),
    ];

    public static ReturnShape Of(Type type)
    {
        Type open = type.IsGenericType ? type.GetGenericTypeDefinition() : type;
        Type[] arguments = type.GenericTypeArguments;
        if (open == typeof(Task<>) || open == typeof(ValueTask<>))
        {
            return Of(arguments[0]);
        }

        if (typeof(INestedHttpResult).IsAssignableFrom(type) && arguments.Length > 0)
        {
            ReturnShape[] members = [.. arguments.Select(Of)];
            return new([.. members.SelectMany(member => member.Values)], members.Any(member => member.MayFail), members.Any(member => member.MayPass));
        }

        return open == typeof(Ok<>) || open == typeof(NegotiatedOk<>) || open == typeof(NegotiatedCreated<>) ? new(arguments, false, false)
            : open == typeof(NegotiatedResult<>) ? new(arguments, MayFail: true, false)
            : Errors.Contains(open) ? new([], MayFail: true, false)
            : type == typeof(object) ? new([type], false, MayPass: true)
            : type == typeof(void) || type == typeof(Task) || type == typeof(ValueTask) || typeof(IResult).IsAssignableFrom(type) ? new([], false, MayPass: true)
            : new([Nullable.GetUnderlyingType(type) ?? type], false, false);
    }
}
