using Microsoft.AspNetCore.Http;
using NanoBed.Formats;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Web;

internal sealed class NotFoundException(string message) : Exception(message);

/// <summary>Turns the failures that a caller can understand into problem responses that name the cause.</summary>
internal static class Problems
{
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && StatusOf(error) is int status)
        {
            var detail = error is BadHttpRequestException { InnerException: System.Text.Json.JsonException json }
                ? $"The request's JSON is wrong at {json.Path ?? "its start"}."
                : error.Message;
            context.Response.Headers.ContentDisposition = default;
            await Results.Problem(detail, statusCode: status).ExecuteAsync(context);
        }
    }

    /// <summary>No content if there is no problem, and otherwise a refusal that gives it.</summary>
    public static IResult Unless(string? problem) =>
        problem is null ? Results.NoContent() : Results.Problem(problem, statusCode: StatusCodes.Status400BadRequest);

    private static int? StatusOf(Exception error) => error switch
    {
        BadHttpRequestException bad => bad.StatusCode,
        InputException => StatusCodes.Status400BadRequest,
        NotFoundException => StatusCodes.Status404NotFound,
        StoreException or TimeoutException => StatusCodes.Status503ServiceUnavailable,
        _ => null,
    };
}
