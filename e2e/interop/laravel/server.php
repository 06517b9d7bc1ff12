<?php
// Laravel's own session, cookie, CSRF and auth middleware, under `php -S`. Debian has neither
// Sanctum nor Fortify, so their routes are written here.
require 'Illuminate/autoload.php';
require __DIR__ . '/accounts.php';

use Illuminate\Auth\Middleware\Authenticate;
use Illuminate\Auth\Middleware\EnsureEmailIsVerified;
use Illuminate\Auth\Middleware\RequirePassword;
use Illuminate\Cookie\Middleware\AddQueuedCookiesToResponse;
use Illuminate\Cookie\Middleware\EncryptCookies;
use Illuminate\Foundation\Http\Middleware\VerifyCsrfToken;
use Illuminate\Http\Request;
use Illuminate\Session\Middleware\StartSession;
use Illuminate\Support\Facades\Auth;
use Illuminate\Support\Facades\Route;

/** The middleware, if the server was started with this flag. */
function under(string $flag, string $middleware): array
{
    return str_contains(getenv('FLAGS'), $flag) ? [$middleware] : [];
}

$home = getenv('DATA_FOLDER');
$app = new Illuminate\Foundation\Application($home);
$app['env'] = 'production';
$app['request'] = $request = Request::capture();
$app['config'] = new Illuminate\Config\Repository([
    'app' => ['key' => getenv('APP_KEY'), 'cipher' => 'AES-256-CBC', 'locale' => 'en', 'fallback_locale' => 'en'],
    'view' => ['paths' => [], 'compiled' => $home],
    'logging' => ['default' => 'none', 'channels' => ['none' => [
        'driver' => 'monolog', 'handler' => Monolog\Handler\NullHandler::class,
    ]]],
    'session' => [
        'driver' => 'file', 'files' => $home, 'lifetime' => 120, 'expire_on_close' => true,
        'lottery' => [0, 1], 'cookie' => 'laravel_session', 'path' => '/', 'domain' => null,
        'secure' => false, 'same_site' => 'lax',
    ],
    'auth' => [
        'defaults' => ['guard' => 'web'],
        'guards' => ['web' => ['driver' => 'session', 'provider' => 'users']],
        'providers' => ['users' => ['driver' => 'accounts']],
    ],
]);
$app->singleton(Illuminate\Contracts\Debug\ExceptionHandler::class, Illuminate\Foundation\Exceptions\Handler::class);
Illuminate\Support\Facades\Facade::setFacadeApplication($app);
foreach (['Auth', 'Cookie', 'Encryption', 'Filesystem', 'Session', 'Translation', 'Validation', 'View'] as $part) {
    $app->register("Illuminate\\$part\\{$part}ServiceProvider");
}
$app->boot();
(new Illuminate\Foundation\Providers\FoundationServiceProvider($app))->registerRequestSignatureValidation();
Auth::provider('accounts', fn () => new Accounts());

Route::get('/end-sessions', fn () => array_map('unlink', glob("$home/*")));
Route::get('/last-mail', fn () => kept('mail')[0]);
Route::middleware([
    EncryptCookies::class, AddQueuedCookiesToResponse::class, StartSession::class, VerifyCsrfToken::class,
])->group(function () {
    require __DIR__ . '/account-routes.php';
    Route::get('/sanctum/csrf-cookie', fn () => response()->noContent());
    Route::post('/login', function (Request $request) {
        // As the `guest` middleware does. This server has no home page.
        if (Auth::check()) return redirect('/home');
        $name = str_contains(getenv('FLAGS'), '--by-username') ? 'username' : 'email';
        refuseUnless($request->filled($name), $name, "The $name field is required.");
        if (!Auth::attempt($request->only($name, 'password'), $request->boolean('remember'))) {
            $errors = ['email' => ['These credentials do not match our records.']];
            return response()->json(['message' => 'The given data was invalid.', 'errors' => $errors], 422);
        }
        $request->session()->regenerate();
        return ['two_factor' => false];
    });
    Route::middleware(Authenticate::class)->group(function () {
        Route::post('/logout', function (Request $request) {
            Auth::logout();
            $request->session()->invalidate();
            $request->session()->regenerateToken();
            return response()->noContent();
        });
        Route::get('/api/user', fn () => ['id' => Auth::id(), 'email' => Auth::user()->email])
            ->middleware(under('--only-verified', EnsureEmailIsVerified::class));
        Route::any('/api/users', fn () => Auth::id() === 'admin' ? [] : abort(403));
        Route::any('/api/notes', function (Request $request) {
            // It ends when the test says so, and then saves its own copy of the session.
            if ($request->has('slow')) file_get_contents(getenv('APP_ORIGIN') . '/gate');
            return [];
        })->middleware(under('--step-up', RequirePassword::class));
    });
});

$app['router']->getRoutes()->refreshNameLookups();
$kernel = new class ($app, $app['router']) extends Illuminate\Foundation\Http\Kernel {
    protected $bootstrappers = [];
};
$kernel->handle($request)->send();
